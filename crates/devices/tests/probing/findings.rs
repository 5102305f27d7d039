//! What the probe says, saves and sends, on small devices whose right answer is plain.

use std::io;
use std::time::Duration;

use regframe_modbus::probe::{self, Bus, Cause, Findings, Halt, Read, Reply};
use regframe_modbus::{Device, ReadOptions, parse_map};

use crate::simulated::{CHARACTER_MS, Slave};

fn floats(count: u32) -> Slave {
    Slave::new(&(0..count).map(|index| (2 * index, 2 * index + 1)).collect::<Vec<_>>())
}

/// The lines of the device file after the title and the latency.
fn limits(findings: &Findings) -> String {
    findings.device.to_toml().lines().skip(2).collect::<Vec<_>>().join("\n")
}

fn unreadable(findings: &Findings) -> Vec<(u32, u32, Cause)> {
    findings.unreadable.iter().map(|(v, cause)| (v.address(), v.length(), *cause)).collect()
}

#[test]
fn a_hole_a_value_and_the_very_limit_are_saved() {
    let mut slave = floats(40);
    slave.values.drain(5..7);
    (slave.bad, slave.limit) = ([12, 21].into(), 33);
    let findings = slave.probe();
    let file = "[slave.1]\nlatency = \"20ms\"\nmax_registers = 33\navoid = [\"holding:10-13\"]\n\
                unreadable = [\"holding:20-21\"]\n";
    assert_eq!(findings.device.to_toml(), file);
    assert_eq!(unreadable(&findings), [(20, 2, Cause::Refused(Reply::Exception(2)))]);
}

#[test]
fn the_timing_is_fitted_and_predicts_the_plan() {
    let mut slave = Slave::drawn(1);
    slave.latency_ms = 37.5;
    let findings = slave.probe();
    assert_eq!(findings.latencies[&1].0, Duration::from_micros(37_500));
    assert!((findings.character_time.unwrap().as_secs_f64() * 1000.0 - CHARACTER_MS).abs() < 1e-4);
    let trial = findings.trial.unwrap();
    assert!((trial.measured_ms.iter().sum::<f64>() - trial.plan.cycle_ms()).abs() < 1e-3);
}

#[test]
fn what_is_stated_is_kept_and_never_broken() {
    let mut slave = floats(40);
    slave.values.drain(5..7);
    slave.bad = [50].into();
    let findings = slave.probe_with("latency = '3ms'\nmax_registers = 20\navoid = ['11']", 400);
    assert!(findings.trial.is_ok());
    assert_eq!(findings.device.slaves[&1].latency, None);
    assert_eq!(findings.latencies[&1].0, Duration::from_millis(20));
    for Read { address, count, .. } in slave.seen {
        assert!(count <= 20 && !(address..address + count).contains(&11));
    }
}

#[test]
fn a_value_above_the_limit_is_named_and_its_part_is_still_read() {
    let mut slave = Slave::new(&[(0, 1), (10, 49), (10, 10), (50, 51)]);
    slave.limit = 32;
    let findings = slave.probe();
    assert_eq!(unreadable(&findings), [(10, 40, Cause::TooLong)]);
    assert_eq!(limits(&findings), "max_registers = 32\nunreadable = [\"holding:11-49\"]");
}

#[test]
fn blocks_that_no_read_crosses_are_read_alone() {
    let mut slave = floats(15);
    slave.quirk = |_, first, last| first / 10 != last / 10;
    assert_eq!(limits(&slave.probe()), "alone = [\"holding:0-9,10-19\"]");
}

#[test]
fn a_slave_that_takes_one_value_at_a_time_is_said_to() {
    let mut slave = floats(12);
    slave.quirk = |slave, first, last| !slave.values.contains(&(first, last));
    assert_eq!(limits(&slave.probe()), "one_per_value = true");
}

#[test]
fn a_refusal_in_the_timed_run_is_narrowed_too() {
    // Overlapping answers vouch for some requests, which are then first sent in the timed run.
    let (seed, read) = (0..)
        .find_map(|seed| {
            let mut slave = Slave::drawn(seed);
            let trial = slave.probe().trial.unwrap();
            let timed = trial.cycles * trial.plan.requests().len();
            let (before, timed) = slave.seen.split_at(slave.seen.len() - timed);
            let end = |read: &Read| read.address + read.count;
            let answered = || before.iter().filter(|r| slave.refusal(r.address, r.count).is_none());
            let is_new =
                |new: &&Read| !answered().any(|r| r.address <= new.address && end(new) <= end(r));
            timed.iter().find(is_new).map(|read| (seed, (read.address, read.count)))
        })
        .unwrap();
    let mut slave = Slave::drawn(seed);
    slave.shunned = Some(read);
    let findings = slave.probe();
    assert_eq!(unreadable(&findings), []);
    assert!(
        findings.trial.unwrap().plan.requests().iter().all(|r| (r.address(), r.count()) != read)
    );
}

#[test]
fn a_value_that_was_read_is_never_called_unreadable() {
    let mut slave = floats(10);
    slave.quirk = |slave, first, last| slave.seen.len() > 9 && (first..=last).contains(&8);
    let findings = slave.probe();
    assert_eq!(limits(&findings), "");
    assert_eq!(
        findings.trial.unwrap_err().to_string(),
        "slave 1, holding 0-19 was answered before, and now keeps getting exception 2 (illegal \
         data address)"
    );
}

#[test]
fn a_value_that_is_not_ready_at_first_is_taken_back() {
    let mut slave = floats(10);
    slave.quirk = |slave, first, last| slave.waited.is_zero() && (first..=last).contains(&8);
    assert_eq!(limits(&slave.probe()), "");
}

#[test]
fn an_absent_slave_costs_few_reads_and_no_value_is_blamed() {
    let mut slave = floats(2);
    let map = parse_map("slave,address\n1,0\n7,0\n7,5", &ReadOptions::default()).unwrap();
    let findings = probe::run(&map, &Device::default(), 400, &mut slave).unwrap();
    assert_eq!(findings.absent, [(7, Reply::Silence)].into());
    assert_eq!(slave.seen.iter().filter(|read| read.slave == 7).count(), 8);
    assert_eq!(findings.device.to_toml(), "[slave.1]\nlatency = \"20ms\"\n");
    assert_eq!(findings.trial.unwrap().plan.requests().len(), 1);
}

#[test]
fn a_table_that_is_refused_whole_leaves_no_plan() {
    let mut slave = floats(3);
    slave.quirk = |_, _, _| true;
    slave.for_address = Reply::Exception(1);
    let findings = slave.probe();
    assert!(matches!(findings.trial, Err(Halt::NothingReadable)));
    assert_eq!(findings.unreadable.len(), 3);
}

#[test]
fn values_tied_across_a_bad_hole_leave_no_plan() {
    let mut slave = Slave::new(&[(0, 0), (5, 5)]);
    slave.bad = [3].into();
    let findings = slave.probe_with("together = ['0,5']", 400);
    assert!(findings.trial.unwrap_err().to_string().contains("--together ties"));
}

#[test]
fn a_slave_that_dies_at_any_moment_is_not_taken_to_refuse() {
    for lifetime in 1..60 {
        let mut slave = Slave::drawn(2);
        (slave.lifetime, slave.for_address) = (lifetime, Reply::Silence);
        let findings = slave.probe();
        assert!(matches!(findings.trial, Err(Halt::Gone(1, Reply::Silence))), "{lifetime}");
        assert_eq!(unreadable(&findings), []);
    }
}

#[test]
#[ignore = "slow: it simulates many devices"]
fn a_probe_that_is_cut_short_anywhere_goes_on_from_its_file() {
    let whole = Slave::drawn(3).probe();
    let best_ms = whole.trial.unwrap().plan.cycle_ms();
    for max_requests in (1..whole.requests).step_by(3) {
        let mut slave = Slave::drawn(3);
        let part = slave.probe_with("", max_requests);
        assert!(matches!(part.trial, Err(Halt::RequestLimit)));
        assert_eq!(slave.seen.len(), max_requests);
        let rest = slave.probe_with(&part.device.to_toml(), 400);
        assert!((rest.trial.unwrap().plan.cycle_ms() - best_ms).abs() < 1e-6, "{max_requests}");
    }
}

/// A refusal comes too late once, and so in place of the reply to the next read.
struct Late(Slave, Option<Reply>, bool);

impl Bus for Late {
    fn read(&mut self, read: Read) -> io::Result<Reply> {
        let reply = self.0.read(read)?;
        if matches!(reply, Reply::Exception(_)) && !std::mem::replace(&mut self.2, true) {
            self.1 = Some(reply);
            return Ok(Reply::Silence);
        }
        Ok(self.1.take().unwrap_or(reply))
    }

    fn wait(&mut self, _: Duration) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_late_refusal_is_not_laid_at_the_next_read() {
    let mut slave = Slave::new(&[(0, 0), (5, 5)]);
    slave.bad = [3].into();
    let map = slave.map();
    let findings =
        probe::run(&map, &Device::default(), 400, &mut Late(slave, None, false)).unwrap();
    assert_eq!(limits(&findings), "avoid = [\"holding:1-4\"]");
}

#[test]
fn a_refusal_before_the_first_coil_is_not_laid_at_that_coil() {
    let mut slave = Slave::new(&[(5, 5), (7, 7)]);
    (slave.table, slave.bad) = ("coil", [0].into());
    let findings = slave.probe_with("coils_from_zero = true", 400);
    assert_eq!(unreadable(&findings), []);
    let plan = findings.trial.unwrap().plan;
    assert_eq!((plan.requests()[0].address(), plan.requests()[0].count()), (5, 3));
}

#[test]
fn a_value_that_is_not_polled_is_not_read() {
    let mut slave = floats(1);
    let map = parse_map("address,poll\n0,true\n500,false", &ReadOptions::default()).unwrap();
    assert!(probe::run(&map, &Device::default(), 400, &mut slave).unwrap().trial.is_ok());
    assert!(slave.seen.iter().all(|read| (read.address, read.count) == (0, 1)));
}

#[test]
fn the_pause_of_the_poller_stays_in_the_latency() {
    let file = "modbus:\n  message_wait_milliseconds: 200\n  sensors: [{address: 0}]";
    let map = parse_map(file, &ReadOptions::default()).unwrap();
    let findings = probe::run(&map, &Device::default(), 400, &mut floats(1)).unwrap();
    assert_eq!(findings.device.to_toml(), "[slave.1]\nlatency = \"220ms\"\n");
    let trial = findings.trial.unwrap();
    assert!((trial.measured_ms[0] - trial.plan.cycle_ms()).abs() < 1e-3);
}
