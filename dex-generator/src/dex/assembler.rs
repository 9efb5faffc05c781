//! Assembles the code units of one method, with labels, try blocks and symbolic references.

use super::{EncodedBody, HandlerItem, Symbol, TryItem, opcode};

/// A register.
pub type RegisterNumber = u16;

/// A place in the code, which may be used before it is bound.
#[derive(Clone, Copy)]
pub struct Label(usize);

/// The handlers that are in force from one unit on, innermost last.
struct Region<'a> {
    start: usize,
    handlers: Vec<HandlerItem<'a, Label>>,
}

#[derive(Default)]
pub struct Assembler<'a> {
    pub units: Vec<u16>,
    symbols: Vec<(usize, Symbol<'a>)>,
    labels: Vec<usize>,
    /// Branches, whose second unit is an offset.
    branches: Vec<(usize, Label)>,
    switches: Vec<(usize, Vec<Label>)>,
    regions: Vec<Region<'a>>,
    most_arguments: u16,
}

/// The distance between two units, as the two halves of a signed number.
fn distance(from: usize, to: usize) -> [u16; 2] {
    let distance = to.wrapping_sub(from);
    [distance as u16, (distance >> 16) as u16]
}

impl<'a> Assembler<'a> {
    /// An instruction whose first unit holds one byte of operands.
    pub fn emit(&mut self, opcode: u16, operand: u16, rest: &[u16]) {
        self.units.push(opcode | operand << 8);
        self.units.extend_from_slice(rest);
    }

    /// An instruction whose second unit names a symbol.
    pub fn emit_symbol(&mut self, opcode: u16, operand: u16, symbol: Symbol<'a>) {
        self.symbols.push((self.units.len() + 1, symbol));
        self.emit(opcode, operand, &[0]);
    }

    /// An instruction whose arguments are in `count` consecutive registers.
    pub fn emit_range(
        &mut self,
        opcode: u16,
        symbol: Symbol<'a>,
        first: RegisterNumber,
        count: u16,
    ) {
        self.most_arguments = self.most_arguments.max(count);
        self.emit_symbol(opcode, count, symbol);
        self.units.push(first);
    }

    pub fn emit_int(&mut self, to: RegisterNumber, bits: i32) {
        self.emit(opcode::CONST, to, &[bits as u16, (bits >> 16) as u16]);
    }

    pub fn emit_long(&mut self, to: RegisterNumber, bits: i64) {
        let units = [0, 16, 32, 48].map(|shift| (bits >> shift) as u16);
        self.emit(opcode::CONST_WIDE, to, &units);
    }

    pub fn emit_branch(&mut self, opcode: u16, operand: u16, target: Label) {
        self.branches.push((self.units.len(), target));
        self.emit(opcode, operand, &[0]);
    }

    pub fn goto(&mut self, target: Label) {
        self.emit_branch(opcode::GOTO_16, 0, target);
    }

    /// A `packed-switch` on the keys from 0 up.
    pub fn switch(&mut self, key: RegisterNumber, targets: Vec<Label>) {
        self.switches.push((self.units.len(), targets));
        self.emit(opcode::PACKED_SWITCH, key, &[0, 0]);
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() - 1)
    }

    pub fn bind(&mut self, label: Label) {
        self.labels[label.0] = self.units.len();
    }

    /// Starts to catch a class, or everything.
    pub fn start_try(&mut self, class: Option<&'a str>, place: Label) {
        let mut handlers = self.open_handlers();
        handlers.push(HandlerItem { class, place });
        self.start_region(handlers);
    }

    pub fn end_try(&mut self) {
        let mut handlers = self.open_handlers();
        handlers.pop().expect("a try block is open");
        self.start_region(handlers);
    }

    fn open_handlers(&self) -> Vec<HandlerItem<'a, Label>> {
        match self.regions.last() {
            Some(region) => region.handlers.clone(),
            None => Vec::new(),
        }
    }

    fn start_region(&mut self, handlers: Vec<HandlerItem<'a, Label>>) {
        let start = self.units.len();
        self.regions.push(Region { start, handlers });
    }

    pub fn finish(mut self, registers: u16, ins: u16) -> EncodedBody<'a> {
        for &(at, target) in &self.branches {
            self.units[at + 1] = distance(at, self.labels[target.0])[0];
        }
        self.add_switch_tables();
        let tries = self.tries();
        EncodedBody {
            registers,
            ins,
            outs: self.most_arguments,
            units: self.units,
            symbols: self.symbols,
            tries,
        }
    }

    fn add_switch_tables(&mut self) {
        for &(at, ref targets) in &self.switches {
            let table = self.units.len().next_multiple_of(2);
            self.units.resize(table, 0);
            self.units[at + 1..at + 3].copy_from_slice(&distance(at, table));
            let header = [opcode::PACKED_SWITCH_PAYLOAD, targets.len() as u16, 0, 0];
            self.units.extend(header);
            for target in targets {
                self.units.extend(distance(at, self.labels[target.0]));
            }
        }
    }

    fn tries(&self) -> Vec<TryItem<'a>> {
        let mut tries = Vec::new();
        for (region, next) in self.regions.iter().zip(self.regions.iter().skip(1)) {
            let mut handlers: Vec<HandlerItem<u32>> = Vec::new();
            for &HandlerItem { class, place } in region.handlers.iter().rev() {
                let hides =
                    |inner: &HandlerItem<u32>| inner.class.is_none() || inner.class == class;
                if !handlers.iter().any(hides) {
                    let place = self.labels[place.0] as u32;
                    handlers.push(HandlerItem { class, place });
                }
            }
            if region.start < next.start && !handlers.is_empty() {
                tries.push(TryItem {
                    start: region.start as u32,
                    length: (next.start - region.start) as u16,
                    handlers,
                });
            }
        }
        tries
    }
}
