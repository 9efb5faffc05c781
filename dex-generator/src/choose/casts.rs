//! Casts and type tests that pass, that always fail and that never run, and the uses of an object
//! that they protect.

use super::{Chooser, Objects};
use crate::library::*;
use crate::names::*;
use crate::program::Function;
use crate::tree::Binary::{Add, Div, Rem};
use crate::tree::Compare::{Eq, Gt, Lt, Ne};
use crate::tree::*;

/// Types that are tested for, although no thing has exactly them.
const OTHER_CLASSES: [Ty; 7] = [
    MEDDLER,
    COMBINER,
    OBJECTS,
    "[[I",
    NUMBER,
    CHAR_SEQUENCE,
    "Ljava/lang/Cloneable;",
];

impl Chooser {
    pub fn casts_program(&mut self) -> Vec<Node> {
        self.objects = self.pick(&[Objects::Given, Objects::New]);
        self.needs.length = self.needs.length.min(21);
        self.perhaps_looping(55, |chooser| {
            let mut body = vec![chooser.typed_statement()];
            if chooser.chance(50) {
                body.push(chooser.typed_statement());
            }
            body
        })
    }

    pub fn any_class(&mut self) -> Ty {
        match self.chance(70) {
            true => self.pick(&THING_CLASSES),
            false => self.pick(&OTHER_CLASSES),
        }
    }

    fn fitting_class(&self) -> Ty {
        THING_CLASSES[self.needs.fitting as usize]
    }

    /// An `Object` whose class the compiler can tell, exactly or in part.
    fn plain_thing(&mut self) -> Node {
        let allocates = self.objects == Objects::New;
        let thing = match self.roll(10) {
            0..3 => pair("[I")[0].get(),
            3 => pair(self.pick(&["[J", "[D", "[B"]))[0].get(),
            4 => TEXT.get(),
            5 => CELLS.get(),
            6 => FIXED.get_static(),
            7 if allocates => self.new_cell(),
            8 if allocates => call(BOX_INT, [X.get()]),
            _ => pair(CELL)[0].get(),
        };
        thing.upcast(OBJECT)
    }

    /// An `Object` of any class.
    pub fn thing(&mut self) -> Node {
        match self.roll(10) {
            0..4 => self.plain_thing(),
            4 => FITTING.get(),
            5..8 => ANY_THING.get(),
            _ => THINGS.get().element(self.index().masked(7)),
        }
    }

    /// An `int` that can be had from an object only if it is of its declared type.
    fn use_of(&mut self, object: Node) -> Node {
        match object.ty {
            CELL | TWICE | MEDDLER | PICKY => match self.roll(5) {
                0 => object.field(NEXT).field(VALUE),
                1 => object.field(ITEMS).length(),
                2 => call(&APPLY, [object, int(3)]),
                _ => object.field(self.pick(&CELL_FIELDS)).to("I"),
            },
            COMBINER => call(&COMBINE, [object, int(5), int(6)]),
            STRING if self.chance(50) => call(&CHAR_AT, [object, self.small_index()]),
            STRING | CHAR_SEQUENCE => call(&TEXT_LENGTH, [object]),
            INTEGER | NUMBER => call(&INT_VALUE, [object]),
            "[I" | "[J" if self.chance(50) => object.element(self.small_index()).to("I"),
            "[LCell;" if self.chance(50) => object.element(self.small_index()).field(VALUE),
            array if array.starts_with('[') => object.length(),
            _ => object.compare(Ne, null(OBJECT)).counted(),
        }
    }

    /// Casts an object, and adds to `x` something that is had from it.
    fn cast_and_use(&mut self, object: Node, class: Ty) -> Node {
        let used = self.use_of(object.cast(class));
        X.update(Add, used)
    }

    /// A condition that no ordinary input meets, although a compiler cannot tell.
    fn ordinarily_false(&mut self) -> Node {
        match self.roll(4) {
            0 => M.get().compare(Ne, int(M_VALUE)),
            1 => self.index().compare(Gt, N.get().plus(N_SLACK)),
            2 => ORDER.get().element(self.index()).compare(Lt, int(0)),
            _ => TAGS.get().element(self.index()).compare(Ne, int(0)),
        }
    }

    pub fn typed_statement(&mut self) -> Node {
        let object = self.thing();
        let class = self.any_class();
        match self.roll(20) {
            0..5 => {
                // At times the test is of another class than the cast.
                let tested = if self.chance(12) {
                    self.any_class()
                } else {
                    class
                };
                let body = self.cast_and_use(object.clone(), class);
                when(object.instance_of(tested), body)
            }
            5..7 => self.cast_and_use(FITTING.get(), self.fitting_class()),
            7..10 => when(self.ordinarily_false(), self.cast_and_use(object, class)),
            10..12 => {
                let attempt = self.cast_and_use(object, class);
                statement(Op::Try(FAILED_CAST), [attempt, X.update(Add, int(1))])
            }
            12..16 => self.merge_and_use(object, class),
            16..19 => self.cast_then_load(object),
            _ => {
                let cells = CELLS.get().upcast(OBJECTS);
                let store = cells.set_element(self.small_index(), object);
                statement(Op::Try(ANY_EXCEPTION), [store, X.update(Add, int(1))])
            }
        }
    }

    /// Objects of two classes meet in one variable. If it is used first, in a loop, they meet at
    /// the loop's top.
    fn merge_and_use(&mut self, object: Node, class: Ty) -> Node {
        let other = if self.chance(15) {
            null(OBJECT)
        } else {
            self.plain_thing()
        };
        let merge = ANY_THING.set(select(self.condition(0), object, other));
        let body = self.cast_and_use(ANY_THING.get(), class);
        let tested_use = when(ANY_THING.get().instance_of(class), body);
        match self.chance(60) {
            true => block([merge, tested_use]),
            false => block([tested_use, merge]),
        }
    }

    /// A cast on one condition, and the load of a reference behind it on another.
    fn cast_then_load(&mut self, object: Node) -> Node {
        let cell = pair(CELL)[1];
        let loaded = cell.get().field(self.pick(&[NEXT, ITEMS]));
        let keep = INPUT.get().set_field(FOUND, loaded.upcast(OBJECT));
        let casts = match self.chance(50) {
            true => object.clone().instance_of(CELL),
            false => self.ordinarily_false(),
        };
        let cast = cell.set(object.cast(CELL));
        when(casts, block([cast, when(self.condition(0), keep)]))
    }

    /// A loop that calls a probe with an object of the wrong class, but with tags that keep it
    /// from its cast. The probe's profile says that the cast runs, and passes.
    pub fn probe_program(&mut self) -> Vec<Node> {
        self.needs.length = self.needs.length.min(21);
        let follows = self.chance(60);
        if follows {
            // These things have references in them.
            self.needs.fitting = self.pick(&[0, 0, 1, 2, 5]);
        }
        let probe = self.probe(follows);
        let callee = &probe.signature.callee;
        self.probes.push(probe);

        let header = self.plain_header(COUNTERS[0]);
        let for_loop = self.for_loop(header, |chooser| {
            let object = match chooser.chance(75) {
                true => chooser.plain_thing(),
                false => chooser.thing(),
            };
            let tag = TAGS.get().element(COUNTERS[0].get());
            let result = call(callee, [THIS.get(), INPUT.get(), object, tag]);
            let mut body = Vec::new();
            if chooser.chance(70) {
                // A collection here meets whatever has been loaded too early.
                let garbage = node(Op::NewArray, "[I", [int(2)]).upcast(OBJECT);
                body.push(INPUT.get().set_field(GARBAGE, garbage));
            }
            body.push(match follows {
                true => INPUT.get().set_field(FOUND, result),
                false => X.update(Add, result),
            });
            body
        });
        // The first compilation hoists the cast, which fails. Twice the warm-up gives a second.
        self.needs.ticks = (self.needs.ticks / 2).max(1);
        vec![for_loop]
    }

    /// The cast is kept in a variable if there is one of its type, and is otherwise made again.
    fn probe(&mut self, follows: bool) -> Function {
        let class = self.fitting_class();
        let cast = FITTING.get().cast(class);
        let holder = match class {
            CELL | TWICE | PICKY => pair(CELL)[0],
            "[I" | "[J" => pair(class)[0],
            STRING => TEXT,
            "[LCell;" => CELLS,
            _ => FITTING,
        };
        let keep = holder.set(cast.clone().upcast(holder.ty));
        let object = if holder == FITTING {
            cast
        } else {
            holder.get()
        };

        let found = match (follows, class) {
            (true, "[LCell;") => object.element(self.small_index()).upcast(OBJECT),
            (true, _) => object.field(self.pick(&[NEXT, ITEMS])).upcast(OBJECT),
            (false, "[I" | "[J" | "[LCell;") if self.chance(40) => {
                int(1000).binary(self.pick(&[Div, Rem]), object.length())
            }
            (false, _) => self.use_of(object),
        };
        let (signature, otherwise) = match follows {
            true => (&FOLLOW, null(OBJECT)),
            false => (&MEASURE, int(0)),
        };
        let gives = statement(Op::ReturnIf, [TAG.get().compare(Eq, int(2)), found]);
        let body = when(TAG.get().compare(Ne, int(0)), block([keep, gives]));
        Function {
            signature,
            root: statement(Op::Function, [body, otherwise]),
        }
    }
}
