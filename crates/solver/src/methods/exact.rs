//! The optimum as a shortest path over frame ends, in O(n) for any μ, α, β and s.
//!
//! It is not in the paper. The longest path, found by negating the costs, is the worst solution.
//!
//! This is [`shortest_path`](crate::shortest_path) tuned for the paper's costs. That one's queue
//! branches on every comparison. Here the window of starts is split at a pivot: the newer part needs
//! only a running minimum, and the older part has its minima worked out once, from the right.

use crate::{Answer, Context, Error, Kind, Method, Parameter, Problem, Solution, Solver};

pub const METHOD: Method = Method::new(
    "exact",
    "the optimum, as a shortest path in O(n)",
    Kind::Direct,
    &[MAXIMISE],
    |spec| Ok(Box::new(Exact { maximise: spec.get(MAXIMISE.name, |_| true)? })),
);

pub(super) const MAXIMISE: Parameter =
    Parameter::new("maximise", "false", "true to look for the worst solution, or false");

struct Exact {
    maximise: bool,
}

impl Solver for Exact {
    fn solve(&self, problem: &Problem, _: &mut Context) -> Result<Answer, Error> {
        Ok(Answer::optimal(if self.maximise { worst(problem) } else { optimum(problem) }))
    }

    fn maximises(&self) -> bool {
        self.maximise
    }
}

/// A feasible solution of least τ, in O(n) time and memory.
pub fn optimum(problem: &Problem) -> Solution {
    extreme(problem, 1.0)
}

/// A feasible solution of greatest τ, in O(n) time and memory.
pub fn worst(problem: &Problem) -> Solution {
    extreme(problem, -1.0)
}

fn extreme(problem: &Problem, sign: f64) -> Solution {
    let r = problem.registers();
    let [mu, alpha, beta] = problem.costs().each().map(|cost| sign * cost);
    let reach = problem.max_frame().map_or(u32::MAX, |s| s - 1);
    let block = alpha + beta;

    // A start's key is the least cost of the registers before it, less α times its address. A block
    // then costs its start's key, plus a term that depends on its end alone.
    let mut table = vec![0.0; 2 * r.len()];
    let (keys, least_keys) = table.split_at_mut(r.len());
    let mut older = Older::new(r.len().min(reach as usize + 1));
    let (mut newer, mut pivot) = (f64::INFINITY, 0);
    let (mut total, mut last) = (0.0, 0);
    while last < r.len() {
        if !older.drop_below(r[last].saturating_sub(reach)) {
            older.refill(&r[pivot..last], &keys[pivot..last], r[last], reach);
            (newer, pivot) = (f64::INFINITY, last);
        }
        let (older_key, address) = older.least();
        let expiry = address.saturating_add(reach);
        while last < r.len() && r[last] <= expiry {
            let position = alpha * f64::from(r[last] - r[0]);
            let (key, least_key) = (total - position, min(newer, older_key));
            (keys[last], least_keys[last]) = (key, least_key);
            newer = min(newer, key);
            total = min(least_key + (position + block), total + mu);
            last += 1;
        }
    }

    // Going back, a block starts at the latest register that has the key it was priced with.
    let mut cuts = vec![false; r.len() - 1];
    let mut last = r.len() - 1;
    while last > 0 {
        if least_keys[last] + block < keys[last] + mu {
            last = keys[..last].iter().rposition(|&key| key == least_keys[last]).unwrap_or(last);
        }
        if last > 0 {
            last -= 1;
            cuts[last] = true;
        }
    }
    Solution::from_cuts(cuts)
}

/// One instruction, where `f64::min` takes several for the sake of NaN.
fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The starts before the pivot whose key is less than every later one's, as keys and addresses. The
/// oldest and least is on top. At the bottom the pivot stands for "none", and expires like a start.
struct Older {
    stack: Vec<(f64, u32)>,
    top: usize,
}

impl Older {
    fn new(window: usize) -> Self {
        Self { stack: vec![(f64::INFINITY, 0); window + 1], top: 0 }
    }

    fn least(&self) -> (f64, u32) {
        self.stack[self.top]
    }

    /// Returns `false` if even the pivot lies below `address`.
    fn drop_below(&mut self, address: u32) -> bool {
        while self.least().1 < address && self.top > 0 {
            self.top -= 1;
        }
        self.least().1 >= address
    }

    fn refill(&mut self, addresses: &[u32], keys: &[f64], pivot: u32, reach: u32) {
        self.stack[0].1 = pivot;
        let mut least = f64::INFINITY;
        let starts = addresses.iter().zip(keys).rev();
        for (&address, &key) in starts.take_while(|&(address, _)| pivot - address <= reach) {
            // Writing always and counting sometimes avoids a branch that nothing could predict.
            self.stack[self.top + 1] = (key, address);
            self.top += usize::from(key < least);
            least = min(least, key);
        }
    }
}
