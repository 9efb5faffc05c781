//! Timing the calls of one method.

use std::time::{Duration, Instant};

use dex_runtime::{MethodRef, Thread};

use super::{Json, presentation};
use crate::error::Failure;
use crate::marshal::Held;
use crate::{Value, invocation};

/// How many samples the measuring time is cut into.
const SAMPLES: u32 = 25;
/// The fewest that are taken of a slow method.
const MIN_SAMPLES: usize = 3;
/// The warm-up is over once calls take at most this many times the steady state's upper quartile.
const NEAR_STEADY: f64 = 1.2;

/// How fast a method was. Times are in nanoseconds.
pub struct Timing {
    /// What the first call returned.
    pub result: Json,
    /// The time of the first call.
    pub first_call: f64,
    /// How long the calls took until one batch was near the steady state.
    pub warm_up: f64,
    /// How many calls were measured.
    pub calls: u64,
    /// The time of a call in each sample, sorted.
    samples: Vec<f64>,
}

impl Timing {
    /// The time of a call: from the least, at 0 quarters, to the greatest, at 4.
    pub fn quartile(&self, quarters: usize) -> f64 {
        let last = self.samples.len() - 1;
        self.samples[(last * quarters + 2) / 4]
    }

    /// The median time of a call.
    pub fn median(&self) -> f64 {
        self.quartile(2)
    }

    /// Half the interquartile range, as a percentage of the median.
    pub fn spread(&self) -> f64 {
        50.0 * (self.quartile(3) - self.quartile(1)) / self.median()
    }
}

/// The time limit for a whole measurement, whose calls each have `limit` and are repeated for
/// `time`.
pub(super) fn overall_limit(limit: Duration, time: Duration) -> Duration {
    // The first call, the warm-up, and the samples of a slow method.
    let stages = 2 + MIN_SAMPLES as u32;
    limit.saturating_add(time).saturating_mul(stages)
}

pub(super) fn measure(
    thread: &Thread,
    method: MethodRef,
    values: &[Value],
    time: Duration,
) -> Result<Timing, Failure> {
    let start = Instant::now();
    let result = invocation::invoke(thread, method, values)?;
    let first_call = start.elapsed().as_nanos() as f64;
    let result = presentation::present(thread, &result)?;

    let mut repeater = Repeater {
        thread,
        method,
        values,
        batch_size: 1,
    };
    let warming = repeater.run(time, 1)?;
    let steady = repeater.run(time, MIN_SAMPLES)?;

    let mut samples: Vec<f64> = steady.iter().map(Batch::per_call).collect();
    samples.sort_by(f64::total_cmp);
    let mut timing = Timing {
        result,
        first_call,
        warm_up: first_call,
        calls: steady.iter().map(|batch| batch.calls).sum(),
        samples,
    };
    let near = timing.quartile(3) * NEAR_STEADY;
    for batch in warming.iter().take_while(|batch| batch.per_call() > near) {
        timing.warm_up += batch.nanos;
    }
    Ok(timing)
}

/// Calls that were timed together.
struct Batch {
    calls: u64,
    /// At least 1.
    nanos: f64,
}

impl Batch {
    fn per_call(&self) -> f64 {
        self.nanos / self.calls as f64
    }
}

struct Repeater<'a> {
    thread: &'a Thread,
    method: MethodRef,
    values: &'a [Value],
    /// It doubles until a batch fills its share of the time.
    batch_size: u64,
}

impl Repeater<'_> {
    /// Runs batches for `time`, and at least `fewest` of them.
    fn run(&mut self, time: Duration, fewest: usize) -> Result<Vec<Batch>, Failure> {
        let start = Instant::now();
        let mut batches = Vec::new();
        while start.elapsed() < time || batches.len() < fewest {
            let batch_start = Instant::now();
            batches.push(self.batch()?);
            if batch_start.elapsed() < time / SAMPLES / 2 {
                self.batch_size *= 2;
            }
        }
        Ok(batches)
    }

    fn batch(&self) -> Result<Batch, Failure> {
        // A method may change an array, so that is made afresh for each call; anything else serves
        // for the whole batch.
        let is_array = |value: &Value| value.descriptor().starts_with('[');
        let calls_per_copy = if self.values.iter().any(is_array) {
            1
        } else {
            self.batch_size
        };
        let mut total = Duration::from_nanos(1);
        let mut bits = Vec::new();
        for _ in 0..self.batch_size / calls_per_copy {
            let held = invocation::prepare(self.thread, self.method, self.values)?;
            let start = Instant::now();
            for _ in 0..calls_per_copy {
                self.thread.poll()?;
                bits.clear();
                bits.extend(held.iter().map(Held::bits));
                invocation::dispatch(self.thread, self.method, &bits)?;
            }
            total += start.elapsed();
        }
        Ok(Batch {
            calls: self.batch_size,
            nanos: total.as_nanos() as f64,
        })
    }
}
