//! A search of a whole application: which methods are run, and what is said of their sites.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use dex_format::descriptor::pretty;
use dex_format::ir::Pc;
use dex_format::text::escape;
use dex_runtime::MethodRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::habits::{self, Decoders, Likeness};
use super::code::index::{Index, MethodId};
use super::hidden::{Doubt, Observer, Sighting, Site};
use super::machine::{Absent, Cause, Effort, Machine, Text, Why};
use super::session::{self, Session, settled};
use super::{Blocker, Event, Finding, Summary, text};
use crate::{Error, Result};

/// What is said of a site to which no path leads.
pub(super) const NEVER_REACHED: &str = "the call is never reached";

/// How many wrappers around a decoder are seen through.
const MAX_WRAPPERS: usize = 3;

type Listener<'a> = &'a mut dyn FnMut(Event) -> ControlFlow<()>;

/// A method that is worth running.
struct Plan {
    /// Its calls of what may be decoders, in order.
    calls: Vec<(Pc, MethodId)>,
    decodes_inline: bool,
}

/// A finding that is held back until all methods have been run.
struct Held {
    finding: Finding,
    why: Option<Why>,
    /// Whether it is to be reported even if its decoder gives no string anywhere.
    is_suspect: bool,
}

struct Run<'a> {
    listener: Listener<'a>,
    summary: Summary,
    /// The strings of each site in an initialiser. They may turn out to be cipher text.
    of_initialisers: Vec<Vec<Finding>>,
    unresolved: Vec<Held>,
    /// The decoders that have given a hidden string.
    proven: FxHashSet<String>,
    /// For each string that has been decoded further, what came of it; `None` if several did, as
    /// they do of a key.
    successors: FxHashMap<Text, Option<Text>>,
}

pub(crate) fn run(
    session: &mut Session,
    packages: &[String],
    listener: Listener,
) -> Result<Summary> {
    let mut run = Run {
        listener,
        summary: Summary::default(),
        of_initialisers: Vec::new(),
        unresolved: Vec::new(),
        proven: FxHashSet::default(),
        successors: FxHashMap::default(),
    };
    run.tell(Event::Started(session.vm.interrupter()))?;
    let on_class = |run: &mut Run, classes: usize| {
        !classes.is_multiple_of(256) || run.tell(Event::Reading(classes)).is_ok()
    };
    session.run(&mut run, on_class, |run, machine| {
        run.search(machine, packages)
    })?;
    run.finish()
}

/// Why a site gave nothing, in words.
pub(super) fn reason(doubt: &Doubt) -> String {
    let subject = match doubt.argument {
        None => "it".to_owned(),
        Some(0) => "the receiver".to_owned(),
        Some(number) => format!("argument {number}"),
    };
    format!("{subject} depends on {}", doubt.why)
}

/// The methods in the classes with one of some prefixes, or in all if there is none.
fn plans(
    index: &Index,
    decoders: &Decoders,
    packages: &[String],
) -> Result<BTreeMap<MethodId, Plan>> {
    let starts = packages
        .iter()
        .map(|prefix| format!("L{}", prefix.replace('.', "/")));
    let starts: Vec<String> = starts.collect();
    for (start, prefix) in starts.iter().zip(packages) {
        if !index
            .classes
            .iter()
            .any(|class| class.descriptor.starts_with(start))
        {
            return Err(Error::Lookup(format!(
                "no class's name starts with {}",
                escape(prefix)
            )));
        }
    }
    let names = decoders.names(index);
    let mut plans = BTreeMap::new();
    for (class_id, class) in index.classes.iter().enumerate() {
        if !starts.is_empty()
            && !starts
                .iter()
                .any(|start| class.descriptor.starts_with(start))
        {
            continue;
        }
        let mut names_decoder = None;
        for id in class.methods.clone() {
            let method = &index.methods[id];
            let habits = method.habits;
            let mentions = || habits::mentions(index, class_id, |text| names.contains(text));
            let reflects = decoders.reflects(id) && *names_decoder.get_or_insert_with(mentions);
            let is_near = |&callee: &MethodId| {
                decoders.likeness(callee) != Likeness::None
                    || index.methods[callee].name == "<init>"
            };
            let is_unforeseen = reflects || habits.links;
            if !is_unforeseen && !habits.makes_text && !method.callees.iter().any(is_near) {
                continue;
            }
            let Some(code) = index.code_of(id) else {
                continue;
            };
            let plan = Plan {
                calls: decoders.calls(index, id, &code),
                decodes_inline: habits.makes_text && habits::may_decode_inline(index, id, &code),
            };
            if is_unforeseen || plan.decodes_inline || !plan.calls.is_empty() {
                plans.insert(id, plan);
            }
        }
    }
    Ok(plans)
}

/// What one exploration of a method has shown.
struct Explored {
    sites: BTreeMap<Pc, Site>,
    /// Why it did not get to the end of every path.
    failure: Option<Why>,
}

fn explore(
    machine: Machine,
    decoders: &Decoders,
    method: MethodRef,
    plan: &Plan,
    effort: Effort,
) -> Result<Explored> {
    let picked: Vec<Pc> = plan.calls.iter().map(|&(pc, _)| pc).collect();
    let mut observer = Observer::new(&machine.world.index, decoders, &picked);
    let failure = settled(machine.explore(method, effort, &mut observer))?.err();
    let mut sites = observer.sites;
    // A path that was not followed may have given another result.
    if let Some(why) = &failure {
        for site in sites.values_mut().filter(|site| !site.is_before_any_fork()) {
            site.doubt.get_or_insert(Doubt {
                why: why.clone(),
                argument: None,
            });
        }
    }
    Ok(Explored { sites, failure })
}

impl Run<'_> {
    fn tell(&mut self, event: Event) -> Result<()> {
        match (self.listener)(event) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::Interrupted),
        }
    }

    fn search(&mut self, machine: Machine, packages: &[String]) -> Result<()> {
        let index = &*machine.world.index;
        for warning in &index.warnings {
            self.tell(Event::Warning(warning.clone()))?;
        }
        let decoders = &machine.world.decoders;
        let plans = plans(index, decoders, packages)?;
        let methods: Vec<MethodId> = plans.keys().copied().collect();
        let total = methods.len();
        let mut done = 0;
        session::for_each_method(machine, &methods, |id, method| {
            self.tell(Event::Running { done, total })?;
            done += 1;
            let plan = &plans[&id];
            let explored = match method {
                Ok(method) => explore_enough(machine, decoders, method, plan)?,
                Err(why) => Explored {
                    sites: BTreeMap::new(),
                    failure: Some(why),
                },
            };
            self.report(index, decoders, id, plan, explored)
        })
    }

    fn report(
        &mut self,
        index: &Index,
        decoders: &Decoders,
        id: MethodId,
        plan: &Plan,
        mut explored: Explored,
    ) -> Result<()> {
        let mut unvisited = FxHashMap::default();
        for &(pc, callee) in &plan.calls {
            let site = explored.sites.entry(pc).or_default();
            if site.decoder.is_none() {
                unvisited.insert(pc, callee);
            }
        }
        let is_resolved = |site: &Site| site.doubt.is_none() && !site.is_ambiguous();
        let resolved = explored.sites.values().filter(|site| is_resolved(site));
        self.note_successors(
            &resolved
                .flat_map(|site| &site.sightings)
                .collect::<Vec<_>>(),
        );
        let has_news = |site: &Site| !site.sightings.is_empty() || site.doubt.is_some();
        if unvisited.is_empty() && !explored.sites.values().any(has_news) {
            return Ok(());
        }

        let caller = index.full_name(id);
        let offsets = index
            .code_of(id)
            .map(|code| code.offsets)
            .unwrap_or_default();
        for (pc, site) in &explored.sites {
            let callee = site.decoder.and_then(|decoder| index.id_of_method(decoder));
            let callee = callee.or(unvisited.get(pc).copied());
            let decoder = match (callee, site.decoder) {
                (Some(callee), _) => index.full_name(callee),
                (None, Some(decoder)) if !decoder.class().is_library() => decoder.to_string(),
                _ => caller.clone(),
            };
            let finding = |result| Finding {
                caller: caller.clone(),
                offset: offsets.get(pc.index()).copied().unwrap_or_default(),
                decoder: decoder.clone(),
                result,
            };
            if is_resolved(site) && !unvisited.contains_key(pc) {
                let mut seen = FxHashSet::default();
                let texts = site.sightings.iter().map(|sighting| &sighting.text);
                let distinct = texts.filter(|&text| seen.insert(text));
                let findings = distinct.map(|text| finding(Ok(text.clone()))).collect();
                match index.methods[id].is_initialiser() {
                    true => self.of_initialisers.push(findings),
                    false => self.publish(findings)?,
                }
                continue;
            }

            let why = site.doubt.as_ref().map(|doubt| doubt.why.clone());
            let why = why.or(explored.failure.clone());
            let reason = match (&site.doubt, &why) {
                (Some(doubt), _) => reason(doubt),
                _ if site.is_ambiguous()
                    && let Some(why) = site.parted_on() =>
                {
                    format!("it depends on a branch on {why}")
                }
                (None, Some(why)) => format!("it depends on {why}"),
                (None, None) => NEVER_REACHED.to_owned(),
            };
            let is_suspect = match callee {
                Some(callee) => is_suspect(decoders, callee, site),
                None => is_suspect_inline(index, id, plan, site),
            };
            if is_suspect || callee.is_some() {
                let finding = finding(Err(reason));
                self.unresolved.push(Held {
                    finding,
                    why,
                    is_suspect,
                });
            }
        }
        Ok(())
    }

    fn note_successors(&mut self, sightings: &[&Sighting]) {
        let sources: FxHashSet<&Text> = sightings.iter().flat_map(|it| &it.made_from).collect();
        for sighting in sightings {
            let result = &sighting.text;
            // Decoding does not make a text longer, or less readable. Encoding and hashing do.
            let is_readable = text::is_plausible(result) && !text::looks_like_digest(result);
            let is_decoded = is_readable || sources.contains(result);
            for source in sighting.made_from.iter().filter(|&source| source != result) {
                let successor =
                    (is_decoded && result.len() <= source.len()).then(|| result.clone());
                let known = self
                    .successors
                    .entry(source.clone())
                    .or_insert(successor.clone());
                if *known != successor {
                    *known = None;
                }
            }
        }
    }

    /// Reports the strings of one site, less any that are only a layer of a cipher.
    fn publish(&mut self, mut findings: Vec<Finding>) -> Result<()> {
        let is_layer = |finding: &Finding| {
            let Ok(text) = &finding.result else {
                return false;
            };
            let is_inline = finding.decoder == finding.caller;
            let is_decoded_further = self.successors.get(text).is_some_and(Option::is_some);
            is_decoded_further || (is_inline && !text::is_plausible(text))
        };
        let layers = findings.iter().filter(|finding| is_layer(finding)).count();
        let is_inline = findings.first().is_some_and(|it| it.decoder == it.caller);
        // The entries of a table that no site has asked for are like those that some have.
        if layers == findings.len() || (is_inline && 2 * layers >= findings.len()) {
            return Ok(());
        }
        findings.retain(|finding| !is_layer(finding));
        self.summary.resolved += 1;
        self.summary.strings += findings.len();
        for finding in findings {
            if finding.decoder != finding.caller {
                self.proven.insert(finding.decoder.clone());
            }
            self.tell(Event::Found(finding))?;
        }
        Ok(())
    }

    /// Takes for a decoder each method that passes its own parameter on to one, and is called.
    fn prove_wrappers(&mut self) {
        let called: FxHashSet<&str> = self
            .unresolved
            .iter()
            .map(|it| &*it.finding.decoder)
            .collect();
        for _ in 0..MAX_WRAPPERS {
            for Held { finding, why, .. } in &self.unresolved {
                let is_passed_on = why
                    .as_ref()
                    .is_some_and(|why| matches!(why.root(), Cause::Parameter(_)));
                if is_passed_on
                    && self.proven.contains(&finding.decoder)
                    && called.contains(&*finding.caller)
                {
                    self.proven.insert(finding.caller.clone());
                }
            }
        }
    }

    fn finish(mut self) -> Result<Summary> {
        for findings in std::mem::take(&mut self.of_initialisers) {
            self.publish(findings)?;
        }
        self.prove_wrappers();
        let mut blocked: BTreeMap<(String, Option<String>), usize> = BTreeMap::new();
        for held in std::mem::take(&mut self.unresolved) {
            let is_proven = self.proven.contains(&held.finding.decoder);
            // A decoder's own body, or a wrapper's, has no string of its own to give.
            if !(held.is_suspect || is_proven) || self.proven.contains(&held.finding.caller) {
                continue;
            }
            if let Some(blocker) = held.why.as_deref().and_then(|why| blocker(why.root())) {
                *blocked.entry(blocker).or_default() += 1;
            }
            self.summary.unresolved += 1;
            self.tell(Event::Found(held.finding))?;
        }
        for ((description, stub), sites) in blocked {
            self.summary.blockers.push(Blocker {
                description,
                sites,
                stub,
            });
        }
        self.summary
            .blockers
            .sort_by_key(|blocker| std::cmp::Reverse(blocker.sites));
        Ok(self.summary)
    }
}

/// Explores a method with as much effort as its sites may gain by.
fn explore_enough(
    machine: Machine,
    decoders: &Decoders,
    method: MethodRef,
    plan: &Plan,
) -> Result<Explored> {
    let index = &machine.world.index;
    let habits = index
        .id_of_method(method)
        .map(|id| index.methods[id].habits)
        .unwrap_or_default();
    let is_likely = |site: &Site| match site.decoder.and_then(|it| index.id_of_method(it)) {
        Some(callee) => decoders.likeness(callee) == Likeness::Likely,
        None => plan.decodes_inline && (site.is_from_array || habits.ciphers),
    };
    let may_gain = |site: &Site, effort: Effort| {
        let Some(doubt) = site
            .doubt
            .as_ref()
            .filter(|it| it.why.may_yield_to_effort())
        else {
            return false;
        };
        let is_promising = match (effort, doubt.why.root()) {
            (Effort::Probing, _) | (_, Cause::Work) => is_likely(site) || site.has_data,
            (_, Cause::Detour(_)) => is_likely(site) && site.has_data,
            _ => false,
        };
        (is_promising && !site.has_plain_result) || !site.sightings.is_empty()
    };

    let mut best = explore(machine, decoders, method, plan, Effort::Quick)?;
    for effort in [Effort::Probing, Effort::Thorough] {
        let is_missed = plan
            .calls
            .iter()
            .any(|(pc, _)| !best.sites.contains_key(pc));
        let has_gain = best.sites.values().any(|site| may_gain(site, effort));
        let has_cipher = |&(_, callee): &(Pc, MethodId)| decoders.is_near_cipher(callee);
        let is_cipher_left =
            best.failure.is_some() && (habits.ciphers || plan.calls.iter().any(has_cipher));
        if !has_gain && !is_cipher_left && (!is_missed || effort == Effort::Thorough) {
            break;
        }
        let next = explore(machine, decoders, method, plan, effort)?;
        for (pc, site) in next.sites {
            let is_better = next.failure.is_none() || site.doubt.is_none();
            if best
                .sites
                .get(&pc)
                .is_none_or(|known| known.doubt.is_some() && is_better)
            {
                best.sites.insert(pc, site);
            }
        }
        best.failure = next.failure;
    }
    Ok(best)
}

/// Whether a call that gave nothing looks so much like decoding that it is worth a line.
fn is_suspect(decoders: &Decoders, callee: MethodId, site: &Site) -> bool {
    let is_likely = decoders.likeness(callee) == Likeness::Likely;
    !site.sightings.is_empty() || (is_likely && site.has_data && !site.has_plain_result)
}

/// The same for a string that a method makes itself.
fn is_suspect_inline(index: &Index, method: MethodId, plan: &Plan, site: &Site) -> bool {
    let is_from_outside = site.doubt.as_ref().is_some_and(|doubt| {
        use Cause::{Chance, Clock, Device, MissingClass, MissingMember, Native};
        matches!(
            doubt.why.root(),
            Clock(_) | Chance(_) | Device(_) | MissingClass(_) | MissingMember(_) | Native(_)
        )
    });
    let has_cipher = plan.decodes_inline && index.methods[method].habits.ciphers;
    has_cipher && site.is_from_array && (is_from_outside || site.is_ambiguous())
}

/// What to tell the user of a cause that a stub may remove.
fn blocker(cause: &Cause) -> Option<(String, Option<String>)> {
    let stub = |absent: &Absent| {
        let (name, ty) = absent.member.as_ref()?;
        (ty.starts_with('(') && name != "<init>").then(|| absent.name())
    };
    match cause {
        Cause::MissingClass(absent) => {
            let description = format!("the missing class {}", pretty(&absent.class));
            Some((description, stub(absent)))
        }
        Cause::MissingMember(absent) | Cause::Native(absent) => {
            Some((cause.to_string(), stub(absent)))
        }
        _ => None,
    }
}
