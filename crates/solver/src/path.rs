//! The cheapest way to cut a row of items into frames, in linear time.
//!
//! With `best[k]` the least cost of the first k items, a frame from `first` to `last` offers
//! `best[first] + cost(first, last)` to `best[last + 1]`. The starts that fit form a window that
//! only slides right, and of two starts the cheaper stays the cheaper as `last` grows. So a queue
//! that drops every start as soon as a later one is no dearer has the best start at its front, and
//! each start enters and leaves once.

use std::collections::VecDeque;

/// A row of items to be cut into frames of consecutive items.
pub trait Framing {
    /// How many items there are.
    fn items(&self) -> usize;

    /// Whether one frame may hold `first..=last`, for `first < last`. Every part of a frame that
    /// fits must fit too. One item alone always does.
    fn fits(&self, first: usize, last: usize) -> bool;

    /// The cost of a frame that holds only this item.
    fn single_cost(&self, item: usize) -> f64;

    /// The cost of a frame that holds `first..=last`, for `first < last`. Between two starts of
    /// one lane, the difference in cost must not depend on `last`.
    fn block_cost(&self, first: usize, last: usize) -> f64;

    /// How many lanes there are. One serves costs that are linear in the span; costs that grow in
    /// steps of k addresses need k.
    fn lanes(&self) -> usize {
        1
    }

    /// The lane of a frame's start, below [`Framing::lanes`].
    fn lane(&self, _first: usize) -> usize {
        0
    }
}

/// The frames of a cheapest cutting, in order, each as its first and last item.
///
/// Time and memory are O(items × lanes).
pub fn shortest_path(framing: &impl Framing) -> Vec<(usize, usize)> {
    let starts = last_frame_starts(framing);
    let mut frames = Vec::new();
    let mut end = starts.len();
    while end > 0 {
        frames.push((starts[end - 1], end - 1));
        end = starts[end - 1];
    }
    frames.reverse();
    frames
}

/// For each item, where the last frame starts in a cheapest cutting that ends there.
fn last_frame_starts(framing: &impl Framing) -> Vec<usize> {
    let n = framing.items();
    let mut starts = Vec::with_capacity(n);
    let mut queues = vec![VecDeque::<(usize, f64)>::new(); framing.lanes()];
    let (mut before, mut best) = (0.0, 0.0);
    for last in 0..n {
        let offer = |&(first, base): &(usize, f64)| base + framing.block_cost(first, last);
        let (mut start, mut cost) = (last, best + framing.single_cost(last));
        for (lane, queue) in queues.iter_mut().enumerate() {
            while queue.pop_front_if(|&mut (first, _)| !framing.fits(first, last)).is_some() {}
            if last > 0 && framing.lane(last - 1) == lane && framing.fits(last - 1, last) {
                let newcomer = (last - 1, before);
                while queue.pop_back_if(|rival| offer(rival) >= offer(&newcomer)).is_some() {}
                queue.push_back(newcomer);
            }
            if let Some(front) = queue.front().filter(|front| offer(front) < cost) {
                (start, cost) = (front.0, offer(front));
            }
        }
        starts.push(start);
        (before, best) = (best, cost);
    }
    starts
}
