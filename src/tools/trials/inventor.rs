//! Making up the receiver and the arguments of a method.
//!
//! The recipe for each object is tried in the scout's VM before it is used in another, since most
//! constructors refuse some of what they are offered.

use std::collections::HashMap;
use std::rc::Rc;

use dex_format::Primitive;
use dex_format::descriptor::{parameters, return_type};
use dex_runtime::{Basic, ClassRef, JResult, MethodRef, Thread};

use super::Catalogue;
use super::confinement::{Attempt, Confinement};
use super::hints::Hints;
use super::library::{self, InstanceSource};
use super::recipe::{MemberKey, Recipe, RecipeCall, TrialArgument, TrialInput};
use super::samples::{Mood, Sampler};
use crate::tools::values::{OBJECT, STRING};
use crate::{Value, invocation, lookup, marshal};

/// Objects are made of other objects down to this depth. An argument is at depth 0.
const MAX_DEPTH: u32 = 4;
/// How many recipes may be tried for one input.
const TRIES_PER_INPUT: u32 = 24;
/// A class is given up for the rest of a method once this many more tries have failed than worked.
const MAX_FAILURES: u32 = 10;
/// A recipe that works but is slow counts as this many failures.
const COSTLY_PENALTY: u32 = 4;
/// Once this many recipes for a class work, they are used again for the parts of other objects.
const ENOUGH_RECIPES: usize = 2;
/// The classes that stand in for a `Class` or a `Type`, besides the method's own.
const CLASSES: &[&str] = &[
    STRING,
    OBJECT,
    "Ljava/lang/Integer;",
    "Ljava/lang/Runnable;",
    "[I",
];

/// The ways to have an instance of each class that has been asked for. They do not change, so a
/// session keeps them.
pub(super) type WaysByClass = HashMap<ClassRef, Rc<[InstanceSource]>>;

/// What the tries for one class have shown.
#[derive(Default)]
struct Experience {
    working: Vec<Rc<Recipe>>,
    /// One that works, but slowly.
    costly: Option<Rc<Recipe>>,
    failures: u32,
}

/// What an inventor works with.
#[derive(Clone, Copy)]
pub(super) struct Workshop<'a> {
    pub thread: &'a Thread,
    pub confinement: &'a Confinement,
    pub catalogue: &'a Catalogue,
    pub method: MethodRef,
    pub hints: &'a Hints,
    /// The steps that trying one recipe may take.
    pub step_limit: u64,
    /// A recipe that takes more than this is used only for want of another.
    pub cheap_steps: u64,
}

/// Makes up inputs for one method. Its errors mean that the VM's timer has run out.
pub(super) struct Inventor<'a> {
    shop: Workshop<'a>,
    ways: &'a mut WaysByClass,
    /// By class, and by whether it was wanted as an argument: a part has fewer means to hand.
    experience: HashMap<(ClassRef, bool), Experience>,
    sampler: Sampler<'a>,
    tries_left: u32,
    /// Whether this input's plain `Object`s are strings or integers. They agree, so that they can
    /// be compared with one another.
    prefers_strings: bool,
}

impl<'a> Inventor<'a> {
    pub fn new(shop: Workshop<'a>, ways: &'a mut WaysByClass) -> Inventor<'a> {
        Inventor {
            shop,
            ways,
            experience: HashMap::new(),
            sampler: Sampler::new(0, shop.hints),
            tries_left: 0,
            prefers_strings: false,
        }
    }

    /// An input, unless no receiver can be made. Any other object that cannot be made is null.
    pub fn input(&mut self, seed: u64, mood: Mood) -> JResult<Option<TrialInput>> {
        self.sampler = Sampler::new(seed, self.shop.hints);
        self.tries_left = TRIES_PER_INPUT;
        self.prefers_strings = self.sampler.rng.bool();

        let method = self.shop.method;
        let types: Vec<&'static str> = marshal::argument_types(method).collect();
        let mut operands = Vec::new();
        if !method.is_static() {
            let Some(receiver) = self.receiver(mood)? else {
                return Ok(None);
            };
            operands.push(TrialArgument::Own(receiver));
        }
        // One argument surely has the input's mood, and each of the others may.
        let first = operands.len();
        let chosen = self.sampler.rng.choice(first..types.len());
        for position in first..types.len() {
            let mood = if chosen == Some(position) {
                mood
            } else {
                self.sampler.mood_of_part(mood)
            };
            operands.push(match self.alias(&types[..=position], mood) {
                Some(earlier) => TrialArgument::Alias(earlier),
                None => TrialArgument::Own(self.value(types[position], mood, 0)?),
            });
        }
        Ok(Some(TrialInput(operands)))
    }

    /// Now and then, an earlier position whose object can also be passed as the last of `types`.
    fn alias(&mut self, types: &[&str], mood: Mood) -> Option<usize> {
        let (&ty, earlier) = types.split_last()?;
        if mood == Mood::Ordinary || Basic::of(ty) != Basic::Object || !self.sampler.one_in(4) {
            return None;
        }
        let fits =
            |other: &&str| *other == ty || (ty == OBJECT && Basic::of(other) == Basic::Object);
        let position = earlier.iter().rposition(fits)?;
        // A constructor's receiver is not yet an object.
        let is_blank = position == 0 && self.shop.method.is_constructor();
        (!is_blank).then_some(position)
    }

    fn receiver(&mut self, mood: Mood) -> JResult<Option<Rc<Recipe>>> {
        let method = self.shop.method;
        let class = method.class();
        if method.is_constructor() {
            let concrete = if class.is_instantiable() {
                Some(class)
            } else {
                self.subclass(class)
            };
            return Ok(concrete.map(|class| Rc::new(Recipe::Blank(class.descriptor))));
        }
        let takes_arguments = method.parameters().len() > 1;
        let mood = if takes_arguments {
            self.sampler.mood_of_part(mood)
        } else {
            mood
        };
        match self.instance(class, mood, 0)? {
            Some(fresh) if self.sampler.rng.bool() => Ok(Some(self.used(fresh, class, mood)?)),
            fresh => Ok(fresh),
        }
    }

    /// An object after a few calls of what look like its setters, since a new one is often empty.
    fn used(&mut self, fresh: Rc<Recipe>, class: ClassRef, mood: Mood) -> JResult<Rc<Recipe>> {
        let mut setters: Vec<MethodRef> = class.methods.iter().collect();
        setters.retain(|method| looks_like_setter(method));
        let mut steps = Vec::new();
        for _ in 0..self.sampler.rng.usize(1..=3) {
            let Some(setter) = self.sampler.pick(&setters) else {
                return Ok(fresh);
            };
            steps.push(self.step(setter, parameters(setter.signature), mood, 1)?);
        }
        let used = Recipe::Used(fresh.clone(), steps);
        let steps_before = self.shop.confinement.steps();
        let works = self.works(&used)?;
        let is_cheap = self.shop.confinement.steps() - steps_before <= self.shop.cheap_steps;
        Ok(if works && is_cheap {
            Rc::new(used)
        } else {
            fresh
        })
    }

    fn step(
        &mut self,
        method: MethodRef,
        types: impl Iterator<Item = &'static str>,
        mood: Mood,
        depth: u32,
    ) -> JResult<RecipeCall> {
        let mut args = Vec::new();
        for ty in types {
            let mood = self.sampler.mood_of_part(mood);
            args.push(self.value(ty, mood, depth)?);
        }
        let method = MemberKey::of_method(method);
        Ok(RecipeCall { method, args })
    }

    fn value(&mut self, ty: &'static str, mood: Mood, depth: u32) -> JResult<Rc<Recipe>> {
        let basic = Basic::of(ty);
        if basic != Basic::Object {
            return Ok(Rc::new(Recipe::Plain(self.sampler.primitive(basic, mood))));
        }
        if mood == Mood::Hostile && self.sampler.one_in(4) {
            return Ok(Recipe::null());
        }
        let ty = self.narrowed(ty, mood, depth);
        if let Some(value) = self.plain(ty, mood) {
            return Ok(Rc::new(Recipe::Plain(value)));
        }
        if matches!(ty, "Ljava/lang/Class;" | "Ljava/lang/reflect/Type;") {
            let own = self.shop.method.class().descriptor;
            let descriptor = self
                .sampler
                .pick(CLASSES)
                .filter(|_| !self.sampler.one_in(3));
            return Ok(Rc::new(Recipe::Class(descriptor.unwrap_or(own))));
        }
        let Some(class) = lookup::usable_class(self.shop.thread, ty) else {
            return Ok(Recipe::null());
        };
        if let Some(component) = class.component {
            return self.array(ty, component.descriptor, mood, depth);
        }
        Ok(self
            .instance(class, mood, depth)?
            .unwrap_or_else(Recipe::null))
    }

    /// The type to make where a very general one is wanted; any other is left as it is.
    fn narrowed(&mut self, ty: &'static str, mood: Mood, depth: u32) -> &'static str {
        const INTEGER: &str = "Ljava/lang/Integer;";
        const NUMBERS: &[&str] = &[
            INTEGER,
            "Ljava/lang/Long;",
            "Ljava/lang/Double;",
            "Ljava/lang/Byte;",
        ];
        const STRANGERS: &[&str] = &[STRING, "Ljava/lang/Character;", "Ljava/lang/Float;", "[I"];
        let usual = if self.prefers_strings {
            STRING
        } else {
            INTEGER
        };
        let choice = match ty {
            // A generic method soon casts its argument to the type that it really wants.
            OBJECT
                if depth == 0 && !self.shop.hints.types.is_empty() && !self.sampler.one_in(4) =>
            {
                self.sampler.pick(&self.shop.hints.types)
            }
            OBJECT if mood == Mood::Hostile && self.sampler.rng.bool() => {
                self.sampler.pick(STRANGERS)
            }
            OBJECT | "Ljava/lang/Comparable;" | "Ljava/io/Serializable;" => Some(usual),
            "Ljava/lang/Number;" => self.sampler.pick(NUMBERS),
            "Ljava/lang/CharSequence;" if !self.sampler.one_in(4) => Some(STRING),
            _ => return ty,
        };
        match choice {
            None | Some(OBJECT) => usual,
            Some(narrower) => narrower,
        }
    }

    /// A string, a box or an array of primitives, if the type is one.
    fn plain(&mut self, ty: &str, mood: Mood) -> Option<Value> {
        if ty == STRING {
            return Some(self.sampler.string(mood));
        }
        if let Some(primitive) = Primitive::in_box(ty) {
            return Some(
                self.sampler
                    .primitive(Basic::of(primitive.descriptor), mood),
            );
        }
        match Basic::of(ty.strip_prefix('[')?) {
            Basic::Object => None,
            element => Some(self.sampler.array(element, mood)),
        }
    }

    fn array(
        &mut self,
        ty: &'static str,
        element: &'static str,
        mood: Mood,
        depth: u32,
    ) -> JResult<Rc<Recipe>> {
        let count = if depth < MAX_DEPTH {
            self.sampler.count(mood)
        } else {
            0
        };
        let mut items = Vec::new();
        for _ in 0..count {
            let mood = self.sampler.mood_of_part(mood);
            items.push(self.value(element, mood, depth + 1)?);
        }
        Ok(Rc::new(Recipe::Array(ty, items)))
    }

    /// A recipe that has been seen to make an instance of a class or of a subclass.
    fn instance(&mut self, class: ClassRef, mood: Mood, depth: u32) -> JResult<Option<Rc<Recipe>>> {
        let is_argument = depth == 0;
        let key = (class, is_argument);
        let tries = if is_argument { 4 } else { 2 };
        for _ in 0..tries {
            let experience = self.experience.entry(key).or_default();
            let has_enough = !is_argument && experience.working.len() >= ENOUGH_RECIPES;
            let is_hopeless = experience.failures >= MAX_FAILURES;
            let is_too_costly = depth > MAX_DEPTH || (self.tries_left == 0 && !is_argument);
            if has_enough || is_hopeless || is_too_costly {
                break;
            }
            self.tries_left = self.tries_left.saturating_sub(1);
            let steps_before = self.shop.confinement.steps();
            let recipe = self.try_instance(class, mood, depth)?;
            let is_cheap = self.shop.confinement.steps() - steps_before <= self.shop.cheap_steps;
            let experience = self.experience.entry(key).or_default();
            match recipe {
                Some(recipe) if is_cheap => {
                    experience.failures = experience.failures.saturating_sub(1);
                    experience.working.push(recipe.clone());
                    return Ok(Some(recipe));
                }
                Some(recipe) => {
                    experience.failures += COSTLY_PENALTY;
                    experience.costly = Some(recipe);
                }
                None => experience.failures += 1,
            }
        }
        let experience = &self.experience[&key];
        let cheap = self.sampler.pick(&experience.working);
        Ok(cheap.or_else(|| experience.costly.clone()))
    }

    fn try_instance(
        &mut self,
        class: ClassRef,
        mood: Mood,
        depth: u32,
    ) -> JResult<Option<Rc<Recipe>>> {
        let Some(way) = self.way(class, mood) else {
            return Ok(None);
        };
        let recipe = match way {
            InstanceSource::Read(field) => Recipe::Static(MemberKey::of_field(field)),
            InstanceSource::Call(method) => {
                let types = invocation::passed_types(method);
                Recipe::Made(self.step(method, types, mood, depth + 1)?)
            }
            InstanceSource::Fill { constructor, adder } => {
                let empty = self.step(constructor, std::iter::empty(), mood, depth + 1)?;
                let mut steps = Vec::new();
                for _ in 0..self.sampler.count(mood) {
                    steps.push(self.step(adder, parameters(adder.signature), mood, depth + 1)?);
                }
                Recipe::Used(Rc::new(Recipe::Made(empty)), steps)
            }
        };
        Ok(self.works(&recipe)?.then(|| Rc::new(recipe)))
    }

    /// One way to have an instance. Hostile inputs take a subclass more often, to meet code that
    /// expects the class that it has seen.
    fn way(&mut self, class: ClassRef, mood: Mood) -> Option<InstanceSource> {
        let mut ways = self.ways_of(class);
        let odds = if mood == Mood::Hostile { 2 } else { 6 };
        if (ways.is_empty() || self.sampler.one_in(odds))
            && let Some(subclass) = self.subclass(class)
        {
            ways = self.ways_of(subclass);
        }
        // The simpler of two is the likelier to work, and every way still has its chance.
        let pair = [self.sampler.pick(&ways)?, self.sampler.pick(&ways)?];
        pair.into_iter().min_by_key(objects_needed)
    }

    fn ways_of(&mut self, class: ClassRef) -> Rc<[InstanceSource]> {
        let find = || library::ways(self.shop.thread, class).into();
        self.ways.entry(class).or_insert_with(find).clone()
    }

    /// One of the application's classes below this one that can have instances.
    fn subclass(&mut self, class: ClassRef) -> Option<ClassRef> {
        let subclasses = self.shop.catalogue.concrete_subclasses(class.descriptor);
        let subclass = lookup::usable_class(self.shop.thread, self.sampler.pick(&subclasses)?)?;
        // The library may have another class of that name, which hides the application's.
        let is_as_listed = !subclass.is_library() && subclass.is_subtype_of(class);
        is_as_listed.then_some(subclass)
    }

    fn works(&self, recipe: &Recipe) -> JResult<bool> {
        let shop = &self.shop;
        let build = || recipe.build(shop.thread);
        let attempt = shop
            .confinement
            .attempt(shop.thread, shop.step_limit, build)?;
        shop.thread.take_exception();
        Ok(matches!(attempt, Attempt::Done(value) if value != Value::Null))
    }
}

fn looks_like_setter(method: MethodRef) -> bool {
    let result = return_type(method.signature);
    let says_little = matches!(result, "V" | "Z" | OBJECT) || result == method.class().descriptor;
    let takes_arguments = method.parameters().len() > 1;
    method.is_virtual() && takes_arguments && says_little && method.name != "equals"
}

fn objects_needed(way: &InstanceSource) -> usize {
    let InstanceSource::Call(method) = way else {
        return 0;
    };
    let is_object = |ty: &&str| ty.starts_with('L') && !matches!(*ty, STRING | OBJECT);
    parameters(method.signature).filter(is_object).count()
}
