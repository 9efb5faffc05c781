//! How much a method has run, and when that is enough to pay for compiling it.
//!
//! The unit is an *event*: a call, or a trip of a loop. Each threshold is about where the time that
//! the slower engine has lost equals the cost of compiling, so that neither choice can cost much
//! more than twice the better one.

use std::time::{Duration, Instant};

use dex_runtime::MethodRef;

/// Baseline code costs about as much as interpreting this many calls of a short method.
const BASELINE_EVENTS: u32 = 50;
const BASELINE_PATIENCE: u32 = 20;
/// Optimising a short method, with what it inlines, costs about as much as this many events lose in
/// baseline code.
const BUSY_EVENTS: u32 = 150_000;
/// An idle core is not free, since it shares caches with the others.
const IDLE_EVENTS: u32 = 15_000;
/// Each this many instructions of a method cost as much again to optimise.
const COSTLY_LENGTH: f32 = 200.0;
/// Each this many waiting requests raise the threshold by as much again.
const CROWD: f32 = 32.0;
/// Events count half as much towards a method's place in the queue after this long.
const HALF_LIFE: Duration = Duration::from_millis(100);
/// A method that has had no event for this long has gone cold.
const COLD_AFTER: Duration = Duration::from_millis(400);

fn length(method: MethodRef) -> u32 {
    let body = method.verified_body();
    body.map_or(0, |body| body.code.insns.len() as u32)
}

/// The events after which a method is given baseline code.
pub fn baseline_threshold(method: MethodRef) -> u32 {
    BASELINE_EVENTS + length(method) / 2
}

/// The unforeseen cases after which a version of a method's baseline code is replaced. It doubles
/// each time, since some cases stay unforeseen.
pub fn baseline_patience(method: MethodRef, version: u32) -> u32 {
    (BASELINE_PATIENCE + length(method)).saturating_mul(1 << version.min(16))
}

/// The cost of optimising a method, as a multiple of that for a short one.
pub fn relative_cost(method: MethodRef) -> f32 {
    1.0 + length(method) as f32 / COSTLY_LENGTH
}

/// The events after which a method is worth optimising, at a time when the compiler would take its
/// core from the program.
pub fn busy_threshold(method: MethodRef) -> u32 {
    (BUSY_EVENTS as f32 * relative_cost(method)) as u32
}

/// The same, when there is an idle core and so many requests are already waiting for it.
pub fn idle_threshold(method: MethodRef, waiting: usize) -> u32 {
    let crowding = 1.0 + waiting as f32 / CROWD;
    (IDLE_EVENTS as f32 * relative_cost(method) * crowding) as u32
}

/// A count of events in which the older ones fade.
#[derive(Clone, Copy)]
pub struct RecentEvents {
    count: f32,
    latest: Instant,
}

impl RecentEvents {
    pub fn new(count: u32) -> RecentEvents {
        RecentEvents {
            count: count as f32,
            latest: Instant::now(),
        }
    }

    pub fn add(&mut self, events: u32) {
        let now = Instant::now();
        self.count = self.at(now) + events as f32;
        self.latest = now;
    }

    /// What they count for at some time.
    pub fn at(&self, now: Instant) -> f32 {
        let half_lives = now.duration_since(self.latest).div_duration_f32(HALF_LIFE);
        self.count * (-half_lives).exp2()
    }

    pub fn are_cold(&self, now: Instant) -> bool {
        now.duration_since(self.latest) > COLD_AFTER
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn events_fade_and_go_cold() {
        let events = RecentEvents::new(1000);
        let start = events.latest;
        assert_eq!(events.at(start), 1000.0);
        assert_eq!(events.at(start + 2 * HALF_LIFE), 250.0);
        assert!(!events.are_cold(start + COLD_AFTER));
        assert!(events.are_cold(start + 2 * COLD_AFTER));
    }
}
