//! Choosing the calls with which a method is examined.

use std::hash::{DefaultHasher, Hash, Hasher};

use dex_runtime::class::verify;
use dex_runtime::execution::call;
use dex_runtime::{JResult, MethodRef, Value as Bits};

use super::confinement::{Attempt, Cut};
use super::hints::Hints;
use super::inventor::{Inventor, WaysByClass, Workshop};
use super::lab::{Lab, Limits};
use super::recipe::TrialInput;
use super::samples::Mood;
use super::{Catalogue, SkipReason};
use crate::marshal::Held;

/// Of each mood, inputs are no longer sought once this many calls have run out of steps.
const MAX_SLOW_CALLS: usize = 2;
/// The same for inputs that have no receiver.
const MAX_WITHOUT_RECEIVER: usize = 4;
/// A method that throws on ordinary inputs is given this many of them all the same.
const THROWING_INPUTS: usize = 2;
/// Until a method has this many inputs of a mood, more steps are spent on finding them.
const LEAST_INPUTS: usize = 2;
/// Of the methods that have only one path, one in this many may be compiled twice.
const SECOND_CODE_ODDS: u8 = 4;

/// Inputs that can be built, and whose calls return or throw within their limits.
pub(super) struct InputPlan {
    /// At least one.
    pub ordinary: Vec<TrialInput>,
    pub hostile: Vec<TrialInput>,
    /// Whether the method is compiled again if the hostile inputs make it deoptimise.
    pub allows_second_code: bool,
}

pub(super) struct Scout {
    ways: WaysByClass,
    pub lab: Lab,
}

impl Scout {
    pub fn new(lab: Lab) -> Scout {
        Scout {
            ways: WaysByClass::new(),
            lab,
        }
    }

    /// Finds inputs for one of the scout's own methods, whose class is initialised.
    pub fn plan(
        &mut self,
        catalogue: &Catalogue,
        method: MethodRef,
        seed: u64,
    ) -> Result<InputPlan, SkipReason> {
        let limits = self.lab.limits;
        let ways = &mut self.ways;
        let planned = self.lab.enter(|thread, confinement| {
            let hints = Hints::of(method, &verify::body(thread, method)?.code);
            let shop = Workshop {
                thread,
                confinement,
                catalogue,
                method,
                hints: &hints,
                step_limit: limits.recipe_steps,
                cheap_steps: limits.making_steps / 2,
            };
            let mut search = InputSearch {
                shop,
                inventor: Inventor::new(shop, ways),
                limits,
                seeds: fastrand::Rng::with_seed(seed_for(method, seed)),
                has_tried: false,
            };
            Ok(search.plan()?)
        });
        planned.unwrap_or(Err(SkipReason::TooSlow))
    }
}

/// A method's inputs do not depend on which other methods are examined.
fn seed_for(method: MethodRef, seed: u64) -> u64 {
    let mut hasher = DefaultHasher::new();
    (method.to_string(), seed).hash(&mut hasher);
    hasher.finish()
}

/// What came of the inputs of one mood that were tried.
#[derive(Default)]
struct Harvest {
    returning: Vec<TrialInput>,
    throwing: Vec<TrialInput>,
    cuts: Vec<Cut>,
    without_receiver: usize,
    making_steps: u64,
    calling_steps: u64,
}

impl Harvest {
    fn kept(&self) -> usize {
        self.returning.len() + self.throwing.len()
    }

    fn is_worth_going_on(&self, limits: &Limits) -> bool {
        let slow_calls = self
            .cuts
            .iter()
            .filter(|&&cut| cut == Cut::OutOfSteps)
            .count();
        let is_costly = if self.kept() >= LEAST_INPUTS {
            self.making_steps > limits.making_steps || self.calling_steps > limits.calling_steps
        } else {
            self.making_steps > limits.recipe_steps
        };
        let lacks_receivers = self.without_receiver >= MAX_WITHOUT_RECEIVER && self.kept() == 0;
        slow_calls < MAX_SLOW_CALLS && !is_costly && !lacks_receivers
    }
}

struct InputSearch<'a> {
    shop: Workshop<'a>,
    inventor: Inventor<'a>,
    limits: Limits,
    seeds: fastrand::Rng,
    has_tried: bool,
}

impl InputSearch<'_> {
    fn plan(&mut self) -> JResult<Result<InputPlan, SkipReason>> {
        let wanted = ordinary_inputs_for(self.shop.method, self.shop.hints);
        let mut harvest = Harvest::default();
        for _ in 0..2 * wanted + 1 {
            if harvest.returning.len() == wanted || !harvest.is_worth_going_on(&self.limits) {
                break;
            }
            self.try_input(Mood::Ordinary, &mut harvest)?;
        }
        if harvest.kept() == 0 {
            let last_cut = harvest.cuts.last();
            return Ok(Err(
                last_cut.map_or(SkipReason::NoReceiver, |cut| cut.reason())
            ));
        }
        // An exception in the profile would keep the compiler from speculating that there is none.
        let mut ordinary = harvest.returning;
        if ordinary.is_empty() {
            ordinary.extend(harvest.throwing.into_iter().take(THROWING_INPUTS));
        }

        let mut harvest = Harvest::default();
        let takes_anything = !self.shop.method.parameters().is_empty();
        for _ in 0..2 * wanted {
            if !takes_anything || !harvest.is_worth_going_on(&self.limits) {
                break;
            }
            self.try_input(Mood::Hostile, &mut harvest)?;
        }
        let mut hostile = harvest.returning;
        hostile.extend(harvest.throwing);

        // Compiling is the greatest cost, and the second code of a method with one path differs
        // little from its first.
        let has_many_paths = self.shop.hints.branches > 0;
        let is_sampled = self.seeds.u8(..SECOND_CODE_ODDS) == 0;
        Ok(Ok(InputPlan {
            ordinary,
            hostile,
            allows_second_code: has_many_paths || is_sampled,
        }))
    }

    fn try_input(&mut self, mood: Mood, harvest: &mut Harvest) -> JResult<()> {
        let Workshop {
            thread,
            confinement,
            method,
            ..
        } = self.shop;
        // A method's first try may have caches to fill, so its steps are not held against it.
        let is_charged = self.has_tried;
        self.has_tried = true;
        let charge = |total: &mut u64| {
            let steps = confinement.take_usage().steps;
            if is_charged {
                *total += steps;
            }
        };
        let input = self.inventor.input(self.seeds.u64(..), mood)?;
        charge(&mut harvest.making_steps);
        let Some(input) = input else {
            harvest.without_receiver += 1;
            return Ok(());
        };
        let step_limit = match mood {
            Mood::Ordinary => self.limits.ordinary_steps,
            Mood::Hostile => self.limits.hostile_steps,
        };
        let call = || {
            let held = input.build(thread, method)?;
            let args: Vec<Bits> = held.iter().map(Held::bits).collect();
            Ok(call::invoke(thread, method, &args).is_ok())
        };
        let attempt = confinement.attempt(thread, step_limit, call)?;
        thread.take_exception();
        charge(&mut harvest.calling_steps);
        match attempt {
            Attempt::Done(true) => harvest.returning.push(input),
            Attempt::Done(false) => harvest.throwing.push(input),
            Attempt::Failed => harvest.without_receiver += 1,
            Attempt::Stopped(cut) => harvest.cuts.push(cut),
        }
        Ok(())
    }
}

/// Most methods are accessors, and the calls are better spent on those with many paths.
fn ordinary_inputs_for(method: MethodRef, hints: &Hints) -> usize {
    if method.parameters().is_empty() {
        return 2;
    }
    (3 + hints.branches + hints.length / 16).min(16)
}
