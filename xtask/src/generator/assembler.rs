//! Assembles the code units of one method, with labels, try blocks and symbolic references.

use super::tree::Ty;

/// A register.
pub type Reg = u16;

/// A place in the code, which may be used before it is bound.
#[derive(Clone, Copy, PartialEq)]
pub struct Label(usize);

/// A method's signature: its result, then its parameters. This sorts as DEX requires.
pub type Proto = (Ty, Vec<Ty>);

/// Something in a DEX file's pools.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Type(String),
    Field(String, &'static str, Ty),
    Method(String, &'static str, Proto),
}

/// The classes caught and where each goes, in order. `None` catches everything.
pub type Handlers<Target> = Vec<(Option<Ty>, Target)>;

/// A finished method body.
pub struct Body {
    pub registers: u16,
    pub ins: u16,
    pub units: Vec<u16>,
    /// The units that are to hold indices of symbols.
    pub symbols: Vec<(usize, Symbol)>,
    /// Start, length and handlers.
    pub tries: Vec<(u32, u16, Handlers<u32>)>,
}

#[derive(Default)]
pub struct Assembler {
    pub units: Vec<u16>,
    symbols: Vec<(usize, Symbol)>,
    labels: Vec<usize>,
    /// Branches, whose second unit is an offset.
    branches: Vec<(usize, Label)>,
    switches: Vec<(usize, Vec<Label>)>,
    /// Where the handlers in force change, innermost last.
    regions: Vec<(usize, Handlers<Label>)>,
}

impl Assembler {
    /// An instruction whose first unit holds one byte of operands.
    pub fn emit(&mut self, opcode: u16, operand: u16, rest: &[u16]) {
        self.units.push(opcode | operand << 8);
        self.units.extend(rest);
    }

    /// An instruction whose second unit names a symbol.
    pub fn emit_symbol(&mut self, opcode: u16, operand: u16, symbol: Symbol, rest: &[u16]) {
        self.symbols.push((self.units.len() + 1, symbol));
        self.emit(opcode, operand, &[&[0], rest].concat());
    }

    pub fn emit_branch(&mut self, opcode: u16, operand: u16, target: Label) {
        self.branches.push((self.units.len(), target));
        self.emit(opcode, operand, &[0]);
    }

    pub fn goto(&mut self, target: Label) {
        self.emit_branch(0x29, 0, target);
    }

    /// A `packed-switch` on the keys from 0 up.
    pub fn switch(&mut self, key: Reg, targets: Vec<Label>) {
        self.switches.push((self.units.len(), targets));
        self.emit(0x2b, key, &[0, 0]);
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() - 1)
    }

    pub fn bind(&mut self, label: Label) {
        self.labels[label.0] = self.units.len();
    }

    pub fn start_try(&mut self, class: Option<Ty>, handler: Label) {
        let mut handlers = self
            .regions
            .last()
            .map(|(_, handlers)| handlers.clone())
            .unwrap_or_default();
        handlers.push((class, handler));
        self.regions.push((self.units.len(), handlers));
    }

    pub fn end_try(&mut self) {
        let (_, handlers) = self.regions.last().expect("a try block is open");
        self.regions
            .push((self.units.len(), handlers[..handlers.len() - 1].to_vec()));
    }

    pub fn finish(mut self, registers: u16, ins: u16) -> Body {
        let offset = |from: usize, to: usize| {
            let offset = to.wrapping_sub(from);
            [offset as u16, (offset >> 16) as u16]
        };
        for (at, target) in self.branches {
            self.units[at + 1] = offset(at, self.labels[target.0])[0];
        }
        for (at, targets) in self.switches {
            self.units.resize(self.units.len().next_multiple_of(2), 0);
            let payload = offset(at, self.units.len());
            self.units[at + 1..at + 3].copy_from_slice(&payload);
            self.units.extend([0x0100, targets.len() as u16, 0, 0]);
            self.units.extend(
                targets
                    .iter()
                    .flat_map(|target| offset(at, self.labels[target.0])),
            );
        }
        let mut tries = Vec::new();
        for ((start, open), (end, _)) in self.regions.iter().zip(self.regions.iter().skip(1)) {
            let mut handlers: Handlers<u32> = Vec::new();
            for &(class, label) in open.iter().rev() {
                if handlers
                    .iter()
                    .all(|&(earlier, _)| earlier.is_some() && earlier != class)
                {
                    handlers.push((class, self.labels[label.0] as u32));
                }
            }
            if start < end && !handlers.is_empty() {
                tries.push((*start as u32, (end - start) as u16, handlers));
            }
        }
        Body {
            registers,
            ins,
            units: self.units,
            symbols: self.symbols,
            tries,
        }
    }
}
