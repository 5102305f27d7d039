//! The probe against full knowledge, on devices drawn at random.

use regframe_modbus::probe::Reply::{self, Dropped, Exception, Garbled, Silence};
use regframe_modbus::{Device, plan};

use crate::simulated::{Slave, seeds};

/// Probes one device, and returns the count of requests that it took.
fn expect_best_plan(name: &str, slave: &mut Slave) -> usize {
    let findings = slave.probe();
    let found = findings.trial.unwrap().plan;
    let (ms, best_ms) = (found.cycle_ms(), slave.best_plan().cycle_ms());
    assert!((ms - best_ms).abs() < 1e-6, "{name}: {ms} against {best_ms}");
    for request in found.requests() {
        assert_eq!(slave.refusal(request.address(), request.count()), None, "{name}");
    }
    let saved = Device::from_toml(&findings.device.to_toml()).unwrap();
    assert_eq!(plan(&slave.map(), &saved.options()).unwrap().requests(), found.requests());
    assert_eq!(findings.requests, slave.seen.len());
    findings.requests
}

/// `REGFRAME_SEEDS` asks for more devices, and `--nocapture` shows the counts of requests.
fn check(name: &str, most: usize, adapt: impl Fn(&mut Slave)) {
    let mut counts: Vec<_> = (0..seeds(10))
        .map(|seed| {
            let mut slave = Slave::drawn(seed);
            adapt(&mut slave);
            expect_best_plan(&format!("{name}, seed {seed}"), &mut slave)
        })
        .collect();
    counts.sort_unstable();
    let (median, worst) = (counts[counts.len() / 2], counts[counts.len() - 1]);
    println!("{name}: median {median}, worst {worst} requests");
    assert!(worst <= most, "{name}: {worst} requests");
}

fn refusing(for_address: Reply, for_size: Reply) -> impl Fn(&mut Slave) {
    move |slave| (slave.for_address, slave.for_size) = (for_address, for_size)
}

#[test]
#[ignore = "slow: it simulates many devices"]
fn either_exception_may_stand_for_either_cause() {
    for (address, size) in [(2, 3), (3, 2), (2, 2), (3, 3)] {
        let name = format!("exceptions {address} and {size}");
        check(&name, 188, refusing(Exception(address), Exception(size)));
    }
}

#[test]
#[ignore = "slow: it simulates many devices"]
fn a_refusal_may_come_without_its_exception() {
    for reply in [Silence, Dropped, Garbled, Exception(4), Exception(11)] {
        check(&format!("refuses with {reply}"), 400, refusing(reply, reply));
    }
}

#[test]
#[ignore = "slow: it simulates many devices"]
fn accidents_teach_nothing_false() {
    for (mishap, mishaps) in [(Silence, 0.05), (Dropped, 0.05), (Exception(6), 0.2)] {
        check(&format!("{mishaps} of reads get {mishap}"), 400, |slave| {
            (slave.mishap, slave.mishaps) = (mishap, mishaps);
        });
    }
}

#[test]
fn a_silent_refusal_is_told_from_a_lost_reply() {
    check("refuses with no reply, and 0.05 of replies are lost", 400, |slave| {
        refusing(Silence, Silence)(slave);
        slave.mishaps = 0.05;
    });
}

#[test]
fn a_refusal_that_was_three_lost_replies_is_taken_back() {
    // This device loses one good read three times, before any loss has been seen.
    let mut slave = Slave::drawn(158);
    slave.mishaps = 0.05;
    expect_best_plan("three lost replies", &mut slave);
}

#[test]
fn a_slave_may_need_time_after_a_refusal() {
    check("misses two reads after a refusal", 1000, |slave| slave.sulk = 2);
}

#[test]
fn a_slave_may_refuse_half_a_value() {
    check("refuses half a value", 400, |slave| {
        slave.quirk = |slave, first, last| {
            let cuts = |at: u32| slave.values.iter().any(|value| value.0 < at && at <= value.1);
            cuts(first) || cuts(last + 1)
        };
    });
}

#[test]
fn a_slave_may_refuse_every_hole() {
    check("refuses every hole", 700, |slave| {
        let wanted = |at: &u32| slave.values.iter().any(|value| (value.0..=value.1).contains(at));
        slave.bad = (0..2000).filter(|at| !wanted(at)).collect();
    });
}

#[test]
fn a_limit_may_be_tiny() {
    check("a limit of 4 to 15", 400, |slave| slave.limit = 4 + slave.limit % 12);
}

#[test]
fn wanted_values_may_be_bad_too() {
    check("five bad values", 400, |slave| {
        slave.bad.extend([0, 40, 41, 97, 149].map(|index| slave.values[index].1));
    });
}

#[test]
fn bits_are_probed_like_registers() {
    check("coils", 400, |slave| slave.table = "coil");
}

#[test]
fn a_map_may_be_small() {
    check("15 values", 100, |slave| *slave = slave.clone().first(15));
}
