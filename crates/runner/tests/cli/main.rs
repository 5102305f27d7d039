//! The program as users run it: real processes, real files and real kills.

mod base;
mod budgets;
mod caveats;
mod check;
mod columns;
mod command;
mod committed;
mod compare;
mod engines;
mod experiments;
mod faults;
mod figures;
mod follow_up;
mod format_1;
mod format_2;
mod format_3;
#[cfg(target_os = "linux")]
mod kills;
mod lateness;
#[cfg(target_os = "linux")]
mod lockless;
mod manual;
mod ownership;
mod plan;
mod probe;
mod protocol;
mod rates;
mod records;
mod replacing;
mod report_files;
mod report_views;
mod reports;
mod resume;
mod rust_version;
mod sandbox;
mod schedule;
mod shards;
mod show;
mod solve;
mod staleness;
mod starvation;
#[cfg(unix)]
mod stop_signal;
mod systems;
mod terms;
mod traces;
mod tuning;
mod tutorial;
mod warm_up;
