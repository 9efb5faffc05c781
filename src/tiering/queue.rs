//! The requests that wait for the optimiser, and the order in which they are served.

use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;

use super::heat::RecentEvents;

/// How much a request is wanted.
#[derive(Clone)]
pub(super) enum Demand {
    /// A thread is waiting for it.
    Awaited,
    /// The method goes on running meanwhile, and the policy goes on adding its events.
    Running {
        events: Arc<Mutex<RecentEvents>>,
        cost: f32,
    },
}

impl Demand {
    /// The gain for each unit of cost. `None` means that the method has gone cold.
    fn worth(&self, now: Instant) -> Option<f32> {
        let Demand::Running { events, cost } = self else {
            return Some(f32::INFINITY);
        };
        let events = *events.lock();
        (!events.are_cold(now)).then(|| events.at(now) / cost)
    }
}

pub(super) struct Queue<T> {
    waiting: Vec<(Demand, T)>,
}

impl<T> Default for Queue<T> {
    fn default() -> Queue<T> {
        Queue {
            waiting: Vec::new(),
        }
    }
}

/// What to do with a job that has been taken from the queue.
#[derive(Debug, PartialEq)]
pub(super) enum Taken<T> {
    Wanted(T),
    Cold(T),
}

impl<T> Queue<T> {
    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    pub fn push(&mut self, demand: Demand, job: T) {
        self.waiting.push((demand, job));
    }

    /// A job that has gone cold if there is one, and otherwise the first of those worth most.
    pub fn pop(&mut self, now: Instant) -> Option<Taken<T>> {
        let mut best: Option<(usize, f32)> = None;
        for (index, (demand, _)) in self.waiting.iter().enumerate() {
            let Some(worth) = demand.worth(now) else {
                let (_, job) = self.waiting.remove(index);
                return Some(Taken::Cold(job));
            };
            if best.is_none_or(|(_, most)| worth > most) {
                best = Some((index, worth));
            }
        }
        let (index, _) = best?;
        let (_, job) = self.waiting.remove(index);
        Some(Taken::Wanted(job))
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    fn running(events: u32, cost: f32) -> Demand {
        let events = Arc::new(Mutex::new(RecentEvents::new(events)));
        Demand::Running { events, cost }
    }

    #[test]
    fn the_most_gain_for_its_cost_comes_first_after_what_is_awaited() {
        let before = Instant::now();
        let mut queue = Queue::default();
        queue.push(running(100, 1.0), "warm");
        queue.push(running(3000, 10.0), "hot but large");
        queue.push(running(1000, 1.0), "hot");
        queue.push(Demand::Awaited, "awaited");
        for job in ["awaited", "hot", "hot but large", "warm"] {
            assert_eq!(queue.pop(before), Some(Taken::Wanted(job)));
        }
        assert_eq!(queue.pop(before), None);
    }

    #[test]
    fn only_what_is_awaited_outlasts_its_events() {
        let mut queue = Queue::default();
        queue.push(Demand::Awaited, "awaited");
        queue.push(running(1_000_000, 1.0), "once hot");
        let later = Instant::now() + Duration::from_secs(10);
        assert_eq!(queue.pop(later), Some(Taken::Cold("once hot")));
        assert_eq!(queue.pop(later), Some(Taken::Wanted("awaited")));
    }
}
