//! Calls of the library methods that a compiler builds in place, and accesses by raw offsets.

use super::{Chooser, Objects};
use crate::library::*;
use crate::names::*;
use crate::tree::Binary::{Add, Sub};
use crate::tree::Compare::Eq;
use crate::tree::*;

/// Adds a number to the first variable of its type.
fn accumulate(value: Node) -> Node {
    pair(value.ty)[0].update(Add, value)
}

fn class_constant(class: Ty) -> Node {
    node(Op::Class(class), CLASS, [])
}

impl Chooser {
    pub fn intrinsics_program(&mut self) -> Vec<Node> {
        if self.chance(8) {
            // Strings are searched and compared by natives only if they are long.
            self.needs.length = 140;
            return vec![accumulate(self.text_operation())];
        }
        self.needs.length = self.needs.length.min(21);
        self.perhaps_looping(30, |chooser| {
            let mut body = vec![chooser.intrinsic_statement()];
            match chooser.roll(4) {
                0 => body.push(chooser.intrinsic_statement()),
                1 => body.insert(0, chooser.store()),
                _ => {}
            }
            body
        })
    }

    fn intrinsic_statement(&mut self) -> Node {
        match self.roll(20) {
            0..11 => {
                let table = self.function_table();
                let callee = self.pick_from(table);
                accumulate(self.call_with_numbers(callee, 1))
            }
            11 => accumulate(self.raw_bits()),
            12..16 => accumulate(self.question_about_object()),
            16 => self.array_copy(),
            17 if self.chance(50) => self.cell_clone(),
            17 => self.array_clone(),
            18 if !self.is_portable => call(&KEEP_ALIVE, [self.new_cell()]),
            _ => self.reflective_array(),
        }
    }

    fn raw_bits(&mut self) -> Node {
        let whole = self.expression("I", 1);
        match self.chance(50) {
            true => call(&RAW_FLOAT_BITS, [whole.to("F")]),
            false => call(&RAW_DOUBLE_BITS, [whole.to("D")]),
        }
    }

    fn question_about_object(&mut self) -> Node {
        self.objects = Objects::New;
        let object = self.thing();
        let class = match self.chance(60) {
            true => class_constant(self.any_class()),
            false => call(&GET_CLASS, [self.thing()]),
        };
        match self.roll(9) {
            0..3 => call(&IS_INSTANCE, [class, object]),
            3 if !self.is_portable => {
                let array_class = call(&ARRAY_TYPE, [class_constant(self.pick(&[CELL, TWICE]))]);
                call(&IS_INSTANCE, [array_class, object])
            }
            3..6 => {
                let actual = call(&GET_CLASS, [object]).upcast(OBJECT);
                actual.compare(Eq, class.upcast(OBJECT)).counted()
            }
            6 => {
                // The hash is not specified, but it is the same each time.
                let hash = call(&IDENTITY_HASH, [pair(CELL)[0].get()]);
                hash.clone().binary(Sub, hash)
            }
            7 => call(&HOLDS_LOCK, [object]),
            _ => call(&IS_INTERRUPTED, [call(&CURRENT_THREAD, [])]),
        }
    }

    fn text_operation(&mut self) -> Node {
        let other = OTHER_TEXT.get();
        match self.roll(4) {
            0 => call(&EQUALS, [TEXT.get(), other]),
            1 => call(&COMPARE_TO, [TEXT.get(), other]),
            2 => {
                let wanted = int(self.pick(&[0x4e16, 0xe9, 0x21]));
                call(&INDEX_OF_CHAR, [TEXT.get(), wanted, K.get()])
            }
            _ => call(
                &INDEX_OF_TEXT,
                [TEXT.get(), call(&SUBSTRING, [other, N.get()])],
            ),
        }
    }

    pub fn array_copy(&mut self) -> Node {
        let ty = self.array_type();
        let (source, target) = match self.roll(10) {
            0 => (CELLS.get(), CELLS.get()),
            // The compiler cannot tell the type of this one.
            1 => (THINGS.get().element(int(3)), self.array("[I")),
            _ => (self.array(ty), self.array(ty)),
        };
        let count = match self.chance(40) {
            true => int(self.random.within(1..=LEAST_LENGTH - 3)),
            false => N.get(),
        };
        call(&COPY, [source, self.small_index(), target, K.get(), count])
    }

    /// The write to the original shows whether the copy is one.
    fn array_clone(&mut self) -> Node {
        let clone = self.pick_from(&CLONES);
        let [original, copy] = pair(clone.class);
        let cloned = call(clone, [original.get()]).cast(clone.class);
        let overwrite = original.get().set_element(K.get(), X.get());
        let read = accumulate(copy.get().element(self.index()));
        block([copy.set(cloned), overwrite, read])
    }

    fn cell_clone(&mut self) -> Node {
        let [original, copy] = pair(CELL);
        let source = match self.chance(50) {
            true => self.new_cell(),
            false => original.get(),
        };
        let overwrite = original.get().set_field(VALUE, X.get());
        let read = accumulate(copy.get().field(self.pick(&CELL_FIELDS)));
        let follow = accumulate(copy.get().field(NEXT).field(VALUE));
        block([copy.set(call(&TWIN, [source])), overwrite, read, follow])
    }

    fn reflective_array(&mut self) -> Node {
        let component = match self.chance(50) {
            true => class_constant(self.pick(&[CELL, TWICE, STRING, "[I"])),
            false => call(&GET_CLASS, [THINGS.get().element(self.small_index())]),
        };
        let array = call(&NEW_ARRAY, [component, M.get()]);
        let measure = accumulate(ANY_THING.get().cast(OBJECTS).length());
        block([ANY_THING.set(array), measure])
    }

    /// An access through `Unsafe`, reflection or a handle, between plain accesses of the same
    /// place.
    pub fn raw_access_program(&mut self) -> Vec<Node> {
        self.needs.length = self.needs.length.min(21);
        self.perhaps_looping(60, |chooser| {
            let callee = chooser.pick_from(&RAW_ACCESSES);
            let (place, plain_load) = chooser.raw_place(callee);
            let mut arguments = place;
            for &ty in &callee.parameters[arguments.len()..] {
                arguments.push(match ty {
                    CELL => chooser.cell(),
                    _ => chooser.leaf(ty),
                });
            }
            let mut access = call(callee, arguments);
            if access.ty != STATEMENT {
                access = accumulate(access);
            }

            let mut body = vec![accumulate(plain_load.clone())];
            if let Op::Element = plain_load.op
                && let [array, index] = &plain_load.children[..]
            {
                body.push(array.clone().set_element(index.clone(), X.get()));
            }
            body.push(access);
            if chooser.chance(25) {
                body.push(call(chooser.pick_from(&FENCES), []));
            }
            body.push(accumulate(plain_load));
            body
        })
    }

    /// The arguments that say where a raw access goes, and a plain load from there.
    fn raw_place(&mut self, callee: &Callee) -> (Vec<Node>, Node) {
        let [first, second] = pair(callee.parameters[0]);
        // Inputs decide whether the two variables hold the same object.
        let plain = self.pick(&[first, first, second]).get();
        if first.ty != CELL {
            let index = self.index();
            let plain_index = if self.chance(70) {
                index.clone()
            } else {
                K.get()
            };
            return (vec![first.get(), index], plain.element(plain_index));
        }
        let load = match callee.parameters.get(1) {
            Some(&"I") => plain.field(VALUE),
            Some(&"J") => plain.field(WIDE),
            _ => plain.field(NEXT).field(VALUE),
        };
        (vec![first.get()], load)
    }
}
