//! How large the young spaces should be.
//!
//! A larger eden means less copying, and fewer stops, which are slow with many threads. But it is
//! most of a short program's memory. So it grows freely only at first, and then only once
//! collections have cost enough to matter.

use std::time::Duration;

/// Up to this size, eden grows as soon as a little of it survives.
const MODEST_EDEN: u32 = 16 << 20;
/// That little is one part in this many.
const SURVIVAL_SHARE: u32 = 64;
/// Pauses are slow if they take more than one part in this many of the time.
const TIME_SHARE: u32 = 32;
/// That is judged whenever they add up to this much, for a modest eden and for a larger one.
const MODEST_EVIDENCE: Duration = Duration::from_millis(2);
const EVIDENCE: Duration = Duration::from_millis(30);
/// While a program builds up lasting data, the survivor space has one part in this many of its
/// size.
const SAMPLE_SHARE: u32 = 16;

/// How a young collection went. Sizes are in bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Outcome {
    pub eden_used: u32,
    /// What the survivor space held.
    pub survived_before: u32,
    /// What was alive, and how much of that was in the survivor space.
    pub survived: u32,
    pub survived_again: u32,
    /// From when the threads were asked to stop.
    pub pause: Duration,
    /// The VM's age at its end.
    pub ended: Duration,
    /// Whether it kept other threads from running.
    pub has_company: bool,
}

/// The pauses since they were last judged.
#[derive(Default)]
pub(super) struct Sizing {
    since: Duration,
    pauses: Duration,
}

impl Sizing {
    /// Whether an eden of this size should double.
    pub fn wants_larger_eden(&mut self, eden: u32, outcome: &Outcome) -> bool {
        let is_modest = eden < MODEST_EDEN;
        let much_survives = outcome.survived > eden / SURVIVAL_SHARE;
        let evidence = if is_modest { MODEST_EVIDENCE } else { EVIDENCE };
        let are_slow = self.are_pauses_slow(outcome, evidence);
        let would_help = much_survives || outcome.has_company;
        (is_modest && much_survives) || (are_slow && would_help)
    }

    fn are_pauses_slow(&mut self, outcome: &Outcome, evidence: Duration) -> bool {
        self.pauses += outcome.pause;
        if self.pauses < evidence {
            return false;
        }
        let are_slow = self.pauses * TIME_SHARE > outcome.ended - self.since;
        self.since = outcome.ended;
        self.pauses = Duration::ZERO;
        are_slow
    }
}

/// The size of the next survivor space. While a program builds up lasting data, a stay there only
/// copies it twice. A little still goes there, which shows when that has ended.
pub(super) fn survivor_size(largest: u32, outcome: &Outcome) -> u32 {
    let survivors_last = outcome.survived_again > outcome.survived_before / 4 * 3;
    let much_is_new = outcome.survived > outcome.survived_again + outcome.eden_used / 4;
    if survivors_last && much_is_new {
        largest / SAMPLE_SHARE
    } else {
        largest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MB: u32 = 1 << 20;

    /// Eden's megabytes after some collections like this one, which come every 100 ms.
    fn eden_after(count: u32, mut outcome: Outcome) -> u32 {
        let mut sizing = Sizing::default();
        let mut eden = 4 * MB;
        for _ in 0..count {
            outcome.ended += Duration::from_millis(100);
            if sizing.wants_larger_eden(eden, &outcome) {
                eden = (2 * eden).min(64 * MB);
            }
        }
        eden / MB
    }

    #[test]
    fn eden_grows_only_where_that_saves_time() {
        let outcome = |survived, millis, has_company| Outcome {
            survived,
            pause: Duration::from_millis(millis),
            has_company,
            ..Outcome::default()
        };
        assert_eq!(eden_after(100, outcome(0, 10, false)), 4);
        assert_eq!(eden_after(100, outcome(0, 10, true)), 64);
        assert_eq!(eden_after(100, outcome(2 * MB, 2, false)), 16);
        assert_eq!(eden_after(4, outcome(2 * MB, 10, false)), 16);
        assert_eq!(eden_after(100, outcome(2 * MB, 10, false)), 64);
    }

    #[test]
    fn only_lasting_data_skips_the_survivor_space() {
        let outcome = |survived, survived_again| Outcome {
            eden_used: 64 * MB,
            survived_before: 2 * MB,
            survived,
            survived_again,
            ..Outcome::default()
        };
        assert_eq!(survivor_size(32 * MB, &outcome(60 * MB, 2 * MB)), 2 * MB);
        assert_eq!(survivor_size(32 * MB, &outcome(60 * MB, MB)), 32 * MB);
        assert_eq!(survivor_size(32 * MB, &outcome(4 * MB, 2 * MB)), 32 * MB);
    }
}
