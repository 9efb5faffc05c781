//! `dexlift bench`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use dex_runtime::{MethodRef, Thread};

use super::arguments::{Argument, Request};
use super::call::{self, Caller, Target};
use super::json::Json;
use super::options::{self, EngineName, Options};
use super::output::{self, Outcome, Progress, note, status};
use super::results;
use crate::error::Failure;
use crate::marshal::Held;
use crate::{Value, vm};

/// How many samples the measuring time is cut into, and the fewest that are taken of a slow method.
const SAMPLES: u32 = 25;
const MIN_SAMPLES: usize = 3;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dexlift bench app.dex com.example.Sieve.count 100000
  dexlift bench app.apk a.b.c.hash utf8:hello --time 3 --json")]
pub(super) struct Bench {
    /// A DEX file, an APK, a bundle, a JAR or a folder
    file: PathBuf,
    /// a.b.C.name, or 'La/b/C;->name(I)V' as smali writes it
    method: String,
    /// As for `call`. Each call gets fresh copies of arrays, made outside the timing
    #[arg(value_name = "ARG", value_parser = options::unshielded)]
    args: Vec<String>,
    #[command(flatten)]
    target: Target,
    /// How long each engine warms up, and then how long it is measured
    #[arg(long, value_name = "SECONDS", value_parser = options::seconds, default_value = "0.5")]
    time: Duration,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub options: Options,
}

/// What one engine did. Times are in nanoseconds.
struct Timing {
    engine: EngineName,
    result: Json,
    first_call: f64,
    /// How long the calls took until one batch was near the steady state.
    warm_up: f64,
    /// The time of a call in each sample, sorted.
    samples: Vec<f64>,
    calls: u64,
}

impl Timing {
    fn quantile(&self, quarters: usize) -> f64 {
        self.samples[((self.samples.len() - 1) * quarters + 2) / 4]
    }

    fn median(&self) -> f64 {
        self.quantile(2)
    }

    /// Half the interquartile range, as a percentage of the median.
    fn spread(&self) -> f64 {
        50.0 * (self.quantile(3) - self.quantile(1)) / self.median()
    }
}

impl Bench {
    pub fn execute(self) -> Outcome {
        let sources = self.target.open(&self.file)?;
        let frame = self
            .target
            .caller
            .as_ref()
            .map(|caller| call::apparent_frame(&sources, caller))
            .transpose()?;
        let (this, args) = (
            self.target.this(),
            self.args
                .iter()
                .cloned()
                .map(Argument::Text)
                .collect::<Vec<_>>(),
        );
        let engines = self
            .options
            .engine
            .map_or(EngineName::ALL.to_vec(), |only| vec![only]);
        let (mut timings, mut progress) =
            (Vec::new(), Progress::new("engines", Some(engines.len())));
        for engine in engines {
            progress.show(timings.len());
            let builder = self
                .options
                .builder()?
                .engine(engine.engine())
                .stdout(std::io::sink())
                .stdin(std::io::empty());
            let mut caller = Caller::new(&self.options, builder, sources.clone())?;
            // The limit is for the calls, over and above the time that they are repeated for.
            caller.vm.timeout = self.options.timeout.map(|limit| {
                limit
                    .saturating_add(self.time)
                    .saturating_mul(2 + MIN_SAMPLES as u32)
            });
            timings.push(caller.with(&self.method, |thread, named| {
                thread.with_apparent_caller(frame.clone(), || {
                    let (method, values) = Request {
                        named,
                        this: this.as_ref(),
                        args: &args,
                    }
                    .resolve(thread)?;
                    measure(thread, engine, method, &values, self.time)
                })
            })?);
            self.options.report(&caller.vm);
        }
        drop(progress);
        self.print(&timings)?;
        if let Some(other) = timings
            .iter()
            .find(|timing| timing.result != timings[0].result)
        {
            let (first, second) = (timings[0].engine.name(), other.engine.name());
            note(format_args!(
                "warning: the first results under {first} and {second} differ; is the method deterministic?"
            ));
        }
        Ok(status::SUCCESS)
    }

    fn print(&self, timings: &[Timing]) -> std::io::Result<()> {
        let speed_up = |timing: &Timing| timings[0].median() / timing.median();
        if self.json {
            let rounded = |value: f64| Json::number(format_args!("{value:.2}"));
            let engine = |timing: &Timing| {
                Json::object([
                    ("engine", timing.engine.name().into()),
                    ("first_call_ns", rounded(timing.first_call)),
                    ("warm_up_ns", rounded(timing.warm_up)),
                    ("median_ns", rounded(timing.median())),
                    ("min_ns", rounded(timing.quantile(0))),
                    ("max_ns", rounded(timing.quantile(4))),
                    ("spread_percent", rounded(timing.spread())),
                    ("calls", Json::number(timing.calls)),
                    ("speed_up", rounded(speed_up(timing))),
                ])
            };
            let members = [
                ("result", timings[0].result.clone()),
                ("engines", Json::array(timings.iter().map(engine))),
            ];
            return output::print(format_args!("{}", Json::object(members)));
        }
        let row = |[engine, first, warm, steady, spread, ratio]: [&str; 6]| {
            output::print(format_args!(
                "{engine:<7}{first:>12}{warm:>12}{steady:>14}{spread:>9}{ratio:>10}"
            ))
        };
        row([
            "engine",
            "first call",
            "warm-up",
            "steady state",
            "spread",
            "speed-up",
        ])?;
        timings.iter().try_for_each(|timing| {
            let [first, warm, steady] =
                [timing.first_call, timing.warm_up, timing.median()].map(time_text);
            let (spread, ratio) = (
                format!("±{:.1}%", timing.spread()),
                format!("{:.2}x", speed_up(timing)),
            );
            row([
                timing.engine.name(),
                &first,
                &warm,
                &steady,
                &spread,
                &ratio,
            ])
        })
    }
}

fn time_text(nanos: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (scale, unit) = units
        .into_iter()
        .find(|&(scale, _)| nanos >= scale)
        .unwrap_or((1.0, "ns"));
    format!("{:.2} {unit}", nanos / scale)
}

fn measure(
    thread: &Thread,
    engine: EngineName,
    method: MethodRef,
    values: &[Value],
    time: Duration,
) -> Result<Timing, Failure> {
    let start = Instant::now();
    let result = vm::invoke(thread, method, values)?;
    let first_call = start.elapsed().as_nanos() as f64;
    let result = results::present(thread, &result)?;

    let mut count = 1;
    // Each batch is the time of its calls and their number. Batches grow until they fill their
    // share of the time.
    let mut run = |least: usize| {
        let (start, mut batches) = (Instant::now(), Vec::new());
        while start.elapsed() < time || batches.len() < least {
            let began = Instant::now();
            batches.push((batch(thread, method, values, count)?, count));
            count *= if began.elapsed() < time / SAMPLES / 2 {
                2
            } else {
                1
            };
        }
        Ok::<Vec<(f64, u64)>, Failure>(batches)
    };
    let (warming, steady) = (run(1)?, run(MIN_SAMPLES)?);
    let per_call = |&(nanos, count): &(f64, u64)| nanos / count as f64;
    let mut samples: Vec<f64> = steady.iter().map(per_call).collect();
    samples.sort_by(f64::total_cmp);
    let mut timing = Timing {
        engine,
        result,
        first_call,
        warm_up: 0.0,
        samples,
        calls: steady.iter().map(|it| it.1).sum(),
    };
    let near = timing.quantile(3) * 1.2;
    timing.warm_up = first_call
        + warming
            .iter()
            .take_while(|it| per_call(it) > near)
            .map(|it| it.0)
            .sum::<f64>();
    Ok(timing)
}

/// The nanoseconds that `count` calls take, at least one.
fn batch(thread: &Thread, method: MethodRef, values: &[Value], count: u64) -> Result<f64, Failure> {
    // A method may change an array, so that is made afresh; anything else serves for the whole
    // batch.
    let group = if values
        .iter()
        .any(|value| value.descriptor().starts_with('['))
    {
        1
    } else {
        count
    };
    let (mut total, mut bits) = (Duration::from_nanos(1), Vec::new());
    for _ in 0..count / group {
        let held = vm::prepare(thread, method, values)?;
        let start = Instant::now();
        for _ in 0..group {
            thread.poll()?;
            bits.clear();
            bits.extend(held.iter().map(Held::bits));
            vm::dispatch(thread, method, &bits)?;
        }
        total += start.elapsed();
    }
    Ok(total.as_nanos() as f64)
}
