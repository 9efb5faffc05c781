//! One method that is being translated, and what a first look at its instructions has found.

use dex_format::ir::{Insn, Pc, Reg};
use dex_machine::op::{Function, Label, Slot};
use dex_runtime::MethodRef;
use dex_runtime::class::Body;
use dex_runtime::execution::profile::Profile;
use dex_verifier::defined_reg;
use smallvec::SmallVec;

use super::values::Known;

/// The ways to an instruction.
#[derive(Clone, Copy, Default)]
pub struct Shape {
    /// How many there are, up to what the type holds.
    pub ways: u8,
    /// Whether a throw leads to it.
    pub is_handler: bool,
    /// Whether a later instruction does, or itself.
    pub starts_loop: bool,
    /// What is known along all the jumps to it so far.
    pub after_jumps: Option<Known>,
    /// If its only way is a branch: the label of that, and the address at which it is counted.
    pub landing: Option<(Label, usize)>,
}

pub struct Scope {
    pub method: MethodRef,
    pub body: &'static Body,
    pub profile: &'static Profile,
    /// The current instruction.
    pub pc: Pc,
    /// Where each register is.
    slots: SmallVec<[Slot; 16]>,
    /// The first slot that neither this method nor a caller uses.
    pub free_slot: u16,
    pub shapes: SmallVec<[Shape; 8]>,
    pub has_loop: bool,
    pub first_label: Label,
}

impl Scope {
    pub fn new(
        code: &mut Function,
        method: MethodRef,
        body: &'static Body,
        slots: SmallVec<[Slot; 16]>,
        free_slot: u16,
    ) -> Scope {
        let shapes = find_shapes(body);
        Scope {
            method,
            body,
            profile: body.profile(),
            pc: Pc(0),
            slots,
            free_slot,
            has_loop: shapes.iter().any(|shape| shape.starts_loop),
            first_label: code.labels(shapes.len()),
            shapes,
        }
    }

    pub fn insn(&self) -> &'static Insn {
        &self.body.code.insns[self.pc.index()]
    }

    pub fn slot(&self, register: Reg) -> Slot {
        self.slots[register.index()]
    }

    /// Keeps a register in another slot.
    pub fn relocate(&mut self, register: Reg, slot: Slot) {
        self.slots[register.index()] = slot;
    }

    pub fn label(&self, pc: Pc) -> Label {
        self.first_label.plus(pc.index())
    }

    /// Where the result of the current instruction goes, if a `move-result` follows it.
    pub fn result_slot(&self) -> Option<Slot> {
        let next = self.pc.next();
        match self.body.code.insns.get(next.index()) {
            Some(&Insn::MoveResult { dst, .. }) if self.body.typing.is_reachable(next) => {
                Some(self.slot(dst))
            }
            _ => None,
        }
    }

    /// The register in which each argument arrives.
    pub fn parameter_registers(&self) -> impl Iterator<Item = Reg> + use<> {
        let mut next = self.body.code.registers - self.body.code.ins;
        self.method.parameters().iter().map(move |ty| {
            let register = Reg(next);
            next += 1 + u16::from(ty.is_wide());
            register
        })
    }

    /// Whether any instruction writes a register's slot.
    pub fn writes(&self, register: Reg) -> bool {
        let mut written = self.body.code.insns.iter().filter_map(defined_reg);
        written.any(|(other, _)| other == register)
    }
}

fn find_shapes(body: &Body) -> SmallVec<[Shape; 8]> {
    let code = &body.code;
    let mut shapes: SmallVec<[Shape; 8]> = SmallVec::from_elem(Shape::default(), code.insns.len());
    shapes[0].ways = 1;
    for (pc, insn) in (0..).map(Pc).zip(&code.insns) {
        if !body.typing.is_reachable(pc) {
            continue;
        }
        let mut add_way = |target: Pc| {
            let shape: &mut Shape = &mut shapes[target.index()];
            shape.ways = shape.ways.saturating_add(1);
            shape.starts_loop |= target <= pc;
        };
        insn.for_each_target(&mut add_way);
        if insn.falls_through() {
            add_way(pc.next());
        }
    }
    for covered in &code.tries {
        for handler in covered.handlers.iter() {
            let index = handler.target.index();
            shapes[index].is_handler = true;
            shapes[index].ways = u8::MAX;
            // The runtime does the `move-exception`, and goes on after it.
            let takes_exception = matches!(code.insns[index], Insn::MoveException { .. });
            let first = index + usize::from(takes_exception);
            shapes[first].starts_loop |= handler.target < covered.end;
        }
    }
    shapes
}
