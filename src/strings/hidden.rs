//! Which of the calls that one method makes bring hidden strings to light.

use std::collections::BTreeMap;

use dex_format::ir::Pc;
use dex_runtime::{Basic, MethodRef};
use rustc_hash::FxHashMap;

use super::code::habits::{Decoders, Likeness};
use super::code::index::Index;
use super::machine::{
    Call, Cause, Datum, Disguise, Id, Machine, Outcome, Report, Revealed, Step, Text, Watcher, Why,
};
use super::text;
use crate::Value;

/// How many of the strings that a method has used may explain a later one.
const MAX_RECALLED: usize = 64;
/// A site that gives more strings than this is making them up, as a counter does.
const MAX_STRINGS: usize = 1 << 16;
/// The longest text without one Latin letter, space or digit that is taken for words.
const MAX_FOREIGN: usize = 32;

/// One string that a site gave on one path.
pub(super) struct Sighting {
    pub text: Text,
    /// The strings revealed earlier that it was decoded from.
    pub made_from: Vec<Text>,
    path: u32,
    /// What that path last parted from others on.
    parted_on: Option<Why>,
    /// Its cipher text, as far as that can be told; or else how many came before it on its path.
    input: Value,
}

/// Why a visit to a site gave nothing known.
pub(super) struct Doubt {
    pub why: Why,
    /// The argument that was not known, counted from 1; 0 for the receiver.
    pub argument: Option<usize>,
}

/// All the visits to one instruction.
#[derive(Default)]
pub(super) struct Site {
    /// `None` if the method decodes inline.
    pub decoder: Option<MethodRef>,
    pub sightings: Vec<Sighting>,
    pub doubt: Option<Doubt>,
    /// It was passed a known string or array, or else nothing unknown.
    pub has_data: bool,
    /// Some visit gave a known result that is no hidden string.
    pub has_plain_result: bool,
    /// It is a call of one of `String`'s constructors.
    pub is_from_array: bool,
    /// The last path on which it gave a string, and how many it gave there.
    visits_on_path: (u32, i32),
}

impl Site {
    /// Whether all its strings came before the method had more than one path.
    pub fn is_before_any_fork(&self) -> bool {
        self.sightings.iter().all(|sighting| sighting.path == 0)
    }

    /// What its paths last parted on.
    pub fn parted_on(&self) -> Option<&Why> {
        self.sightings
            .iter()
            .rev()
            .find_map(|sighting| sighting.parted_on.as_ref())
    }

    /// Whether paths disagree on what one cipher text means. At most one of them can be right.
    pub fn is_ambiguous(&self) -> bool {
        let Some(first) = self.sightings.first() else {
            return false;
        };
        if self
            .sightings
            .iter()
            .all(|sighting| sighting.path == first.path)
        {
            return false;
        }
        let mut meanings: FxHashMap<String, &Sighting> = FxHashMap::default();
        self.sightings.iter().any(|sighting| {
            let earlier = meanings
                .entry(format!("{:?}", sighting.input))
                .or_insert(sighting);
            earlier.text != sighting.text && earlier.path != sighting.path
        })
    }
}

/// A call that returned, or filled, bytes or characters in disguise.
struct Maker {
    pc: Pc,
    decoder: MethodRef,
    input: Value,
    made_from: Vec<Text>,
    plain: Vec<Text>,
}

pub(super) struct Observer<'a> {
    index: &'a Index,
    decoders: &'a Decoders,
    /// The calls that were picked before the method was run, in order.
    picked: &'a [Pc],
    pub sites: BTreeMap<Pc, Site>,
    makers: FxHashMap<Id, Maker>,
    recalled: Vec<Text>,
    /// What was found of the call in progress before it was made.
    input: Value,
    unknown_argument: Option<Doubt>,
}

/// The first argument of a call that is not wholly known. The receiver is looked at last.
pub(super) fn unknown_argument(machine: Machine, call: &Call) -> Option<Doubt> {
    let receivers = usize::from(!call.callee.is_static());
    let mut positions = (receivers..call.args.len()).chain(0..receivers);
    positions.find_map(|position| {
        let why = machine.doubt_about(&call.args[position])?;
        let argument = Some(position + 1 - receivers);
        Some(Doubt { why, argument })
    })
}

/// Why what a call has left behind is not known, if it is not.
pub(super) fn doubt_after(machine: Machine, call: &Call, outcome: &Outcome) -> Option<Why> {
    let result = match outcome {
        Outcome::Returned(result) | Outcome::Uncertain(result, _) => result,
        Outcome::Threw(exception) => return Some(machine.describe(exception)),
        Outcome::Ended(why) => return Some(why.clone()),
    };
    if call.callee.result != Basic::Void || result.why().is_some() {
        return machine.doubt_about(result);
    }
    let receivers = usize::from(!call.callee.is_static());
    let mut holders = call.args[receivers..]
        .iter()
        .filter(|arg| arg.id().is_some());
    holders.find_map(|holder| machine.doubt_about(holder))
}

/// Blames an argument for a result, unless the call was stopped by something else.
pub(super) fn blame(why: Why, argument: Option<Doubt>) -> Doubt {
    let argument = argument.filter(|it| it.why.root() == why.root());
    Doubt {
        why,
        argument: argument.and_then(|it| it.argument),
    }
}

fn length(value: &Value) -> Option<usize> {
    match value {
        Value::String(text) => Some(text.len()),
        Value::Utf16(units) => Some(units.len()),
        other => crate::marshal::primitive_count(other),
    }
}

impl<'a> Observer<'a> {
    pub fn new(index: &'a Index, decoders: &'a Decoders, picked: &'a [Pc]) -> Observer<'a> {
        Observer {
            index,
            decoders,
            picked,
            sites: BTreeMap::new(),
            makers: FxHashMap::default(),
            recalled: Vec::new(),
            input: Value::Void,
            unknown_argument: None,
        }
    }

    fn is_site(&self, call: &Call) -> bool {
        let is_decoder = |id| self.decoders.likeness(id) != Likeness::None;
        let is_unforeseen = call.through.is_some() || call.is_linked;
        self.picked.binary_search(&call.pc).is_ok()
            || (is_unforeseen && self.index.id_of_method(call.callee).is_none_or(is_decoder))
    }

    /// `plain` has the strings in plain sight that may have gone into it.
    fn is_hidden(machine: Machine, call: &Call, revealed: &Revealed, plain: &[Text]) -> bool {
        let text = &revealed.text;
        let is_inline = call.callee.class().is_library();
        if revealed.disguise == Disguise::Scrambled {
            return !(is_inline && text.is_empty());
        }
        let is_digest = machine.digests() > 0 && text::looks_like_digest(text);
        // A run of one character is padding.
        let is_padding = is_inline && text.windows(2).all(|pair| pair[0] == pair[1]);
        // Some obfuscators keep their cipher text in a string that they make from an array.
        let is_pool = is_inline && text.len() > MAX_FOREIGN && text.iter().all(|&unit| unit > 0xff);
        !text.is_empty()
            && !is_pool
            && !is_padding
            && !is_digest
            && !text::is_explained(text, plain.iter())
    }

    /// Remembers which call the objects of this one came from, if they are still to become a
    /// string.
    fn note_maker(&mut self, machine: Machine, call: &Call, report: &Report) {
        let result = report.outcome.result();
        let passed = call
            .args
            .iter()
            .filter(|_| call.callee.result == Basic::Void);
        for datum in result.into_iter().chain(passed) {
            if let Some(id) = datum.id().filter(|_| machine.is_disguised_holder(datum)) {
                let maker = Maker {
                    pc: call.pc,
                    decoder: call.callee,
                    input: self.input.clone(),
                    made_from: report.consumed.clone(),
                    plain: report.plain.clone(),
                };
                self.makers.insert(id, maker);
            }
        }
    }
}

impl Watcher for Observer<'_> {
    fn is_promising(&self, call: &Call) -> bool {
        let is_likely = |id| self.decoders.likeness(id) == Likeness::Likely;
        self.is_site(call) && self.index.id_of_method(call.callee).is_none_or(is_likely)
    }

    fn before(&mut self, machine: Machine, call: &mut Call) -> Step<()> {
        self.input = Value::Void;
        self.unknown_argument = None;
        if call.callee.class().is_library() {
            return Ok(());
        }
        let receivers = usize::from(!call.callee.is_static());
        let passed = call
            .args
            .iter()
            .zip(call.callee.parameters())
            .skip(receivers);
        for (arg, &ty) in passed {
            if !machine.is_small_data(arg) {
                continue;
            }
            let value = machine.value(ty, arg);
            if self.input == Value::Void || length(&value) > length(&self.input) {
                self.input = value;
            }
        }
        if self.is_site(call) {
            self.unknown_argument = unknown_argument(machine, call);
            let site = self.sites.entry(call.pc).or_default();
            site.decoder = Some(call.callee);
            let is_all_known = self
                .unknown_argument
                .as_ref()
                .is_none_or(|it| it.argument == Some(0));
            site.has_data |= is_all_known || length(&self.input).is_some_and(|length| length > 1);
        }
        Ok(())
    }

    fn after(&mut self, machine: Machine, call: &Call, report: Report) -> Step<()> {
        let is_library = call.callee.class().is_library();
        if !is_library {
            self.note_maker(machine, call, &report);
        }
        self.recalled.extend(report.plain.iter().cloned());
        if self.recalled.len() > 2 * MAX_RECALLED {
            self.recalled.drain(..self.recalled.len() - MAX_RECALLED);
        }
        let mut objects = call.args.iter().filter_map(Datum::id);
        let maker = objects
            .find_map(|id| self.makers.get(&id))
            .filter(|_| is_library);
        let pc = maker.map_or(call.pc, |maker| maker.pc);

        let gives_text = call.callee.signature.ends_with(")Ljava/lang/String;");
        let makes_text =
            call.callee.class().descriptor == "Ljava/lang/String;" && call.callee.is_constructor();
        let is_watched = self.sites.contains_key(&call.pc) || gives_text || makes_text;
        if report.revealed.is_empty() {
            let why = is_watched
                .then(|| doubt_after(machine, call, report.outcome))
                .flatten();
            if let Some(why) = why {
                let doubt = blame(why, self.unknown_argument.take());
                let site = self.sites.entry(pc).or_default();
                site.doubt.get_or_insert(doubt);
                site.is_from_array = makes_text;
            } else if let Some(site) = self.sites.get_mut(&call.pc) {
                let result = report.outcome.result();
                site.has_plain_result |= result.is_some_and(|it| !machine.is_disguised_holder(it));
            }
            return Ok(());
        }

        for revealed in &report.revealed {
            let plain = match maker {
                Some(maker) => &maker.plain,
                None if is_library => &self.recalled,
                None => &report.plain,
            };
            // So a number is turned into its character.
            let is_character = revealed.disguise != Disguise::Scrambled
                && revealed.text.len() <= 2
                && matches!(self.input, Value::Int(_) | Value::Char(_))
                && call.args.len() == 1;
            if is_character || !Observer::is_hidden(machine, call, revealed, plain) {
                self.sites.entry(pc).or_default().has_plain_result = true;
                continue;
            }
            let site = self.sites.entry(pc).or_default();
            let (path, count) = site.visits_on_path;
            let count = if path == report.path { count + 1 } else { 1 };
            site.visits_on_path = (report.path, count);
            let mut input = maker.map_or(&self.input, |maker| &maker.input).clone();
            if input == Value::Void || report.revealed.len() > 1 {
                input = Value::Int(count);
            }
            if !is_library {
                site.decoder = Some(call.callee);
            } else if let Some(maker) = maker {
                site.decoder = Some(maker.decoder);
            }
            if site.sightings.len() == MAX_STRINGS {
                let why = Cause::Work.into();
                site.doubt = Some(Doubt {
                    why,
                    argument: None,
                });
                break;
            }
            let made_from = maker.map_or(&report.consumed, |maker| &maker.made_from);
            site.sightings.push(Sighting {
                text: revealed.text.clone(),
                made_from: made_from
                    .iter()
                    .filter(|_| site.decoder.is_some())
                    .cloned()
                    .collect(),
                path: report.path,
                parted_on: report.parted_on.cloned(),
                input,
            });
        }
        Ok(())
    }

    fn unlinked(&mut self, pc: Pc, why: &Why) {
        if self.picked.binary_search(&pc).is_ok() {
            self.sites.entry(pc).or_default().doubt = Some(Doubt {
                why: why.clone(),
                argument: None,
            });
        }
    }
}
