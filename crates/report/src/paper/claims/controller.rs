//! Claim 24, about the rules on a controller.

use regframe_results::text::duration;

use super::finding::{Basis, Finding, Test, Verdict};
use super::limits::{CONTROLLER_CODE, CONTROLLER_MEMORY, CONTROLLER_SECONDS};
use super::ruling::Ruling;
use crate::paper::controller::METHODS;

const NEED: &str =
    "a simulation: run `scripts/measure-controller` on the result folder, and report again";

pub const ON_A_CONTROLLER: Test = Test::Once(|study| {
    let controller = study.controller.ok_or(NEED)?;
    // The most seconds, bytes of memory and bytes of code that any of them took in any case.
    let most = |methods: &[&str]| {
        methods.iter().try_fold((0.0_f64, 0, 0), |most, method| {
            let firmware = controller.firmware(method)?;
            Some(firmware.sizes.iter().fold(most, |(seconds, memory, code), size| {
                let seconds = seconds.max(controller.seconds(size.most_cycles));
                (seconds, size.memory_bytes.max(memory), firmware.code_bytes.max(code))
            }))
        })
    };
    let text = |(seconds, memory, code)| {
        format!("{}, {memory} bytes of memory and {code} of code", duration(seconds))
    };
    let rules @ (seconds, memory, code) = most(&["gr1", "gr2", "hr"]).ok_or(NEED)?;
    let fits =
        seconds <= CONTROLLER_SECONDS && memory <= CONTROLLER_MEMORY && code <= CONTROLLER_CODE;
    let each =
        METHODS.map(|(method, name)| Some((format!("{name}, at most"), text(most(&[method])?))));
    let caveat = "Nothing ran on hardware. The rules were compiled, and had the processor to \
        themselves; an industrial controller may interpret its programs, and be many times slower. \
        GR2 and HR ran in the inside reading only.";
    Ok(Finding::new(Ruling::at_any_budget(Verdict::of(fits)), &[])
        .row("the most that a rule needed", text(rules))
        .rows(each.into_iter().flatten())
        .row("processor", format!("{}, in {}", controller.name(), controller.simulator))
        .row("compiler", &controller.compiler)
        .weak_if(true, Basis::Simulated, caveat))
});
