//! Operations as text.

use std::fmt::{Display, Formatter, Result};

use crate::op::{Gpr, Label, Op, Operand, Place};
use crate::{IS_X86_64, REGISTERS};

impl Display for Gpr {
    fn fmt(&self, f: &mut Formatter) -> Result {
        const NAMED: [&str; 8] = ["rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi"];
        match NAMED.get(usize::from(self.0)) {
            _ if *self == REGISTERS.thread => write!(f, "thread"),
            _ if !IS_X86_64 => write!(f, "x{}", self.0),
            Some(name) => write!(f, "{name}"),
            None => write!(f, "r{}", self.0),
        }
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "label{}", self.index())
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Operand::Register(register) => register.fmt(f),
            Operand::Number(number) => number.fmt(f),
        }
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Place::Slot(slot) => write!(f, "slot{}", slot.0),
            Place::Fixed(address) => write!(f, "[{address:#x}]"),
            Place::At(pointer, offset) => write!(f, "[{pointer} + {offset}]"),
            Place::Field(object, offset) => write!(f, "[heap + {object} + {offset}]"),
            Place::Element(array, index) => write!(f, "{array}[{index}]"),
        }
    }
}

impl Display for Op {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match *self {
            Op::Bind(label) => write!(f, "{label}:"),
            Op::Enter => write!(f, "enter"),
            Op::Resize(end) => write!(f, "resize to {end}"),
            Op::Return => write!(f, "return"),
            Op::Move { to, from } => write!(f, "{to} = {from}"),
            Op::Constant { to, bits } => write!(f, "{to} = {bits:#x}"),
            Op::Load { ty, to, from } => write!(f, "{to} = load.{ty:?} {from}"),
            Op::Store { ty, to, from } => write!(f, "store.{ty:?} {to}, {from}"),
            Op::Binary {
                op,
                ty,
                to,
                left,
                right,
            } => write!(f, "{to} = {op:?}.{ty:?} {left}, {right}"),
            Op::Unary { op, to, from } => write!(f, "{to} = {op:?} {from}"),
            Op::Truncate {
                float,
                integer,
                to,
                from,
                otherwise,
            } => write!(
                f,
                "{to} = Convert({float:?}, {integer:?}) {from}, else {otherwise}"
            ),
            Op::Compare {
                op,
                to,
                left,
                right,
            } => write!(f, "{to} = Compare.{op:?} {left}, {right}"),
            Op::Jump(to) => write!(f, "jump {to}"),
            Op::JumpTo(address) => write!(f, "jump {address}"),
            Op::Branch {
                test,
                ty,
                left,
                right,
                to,
            } => write!(f, "jump {to} if {test:?}.{ty:?} {left}, {right}"),
            Op::BranchOnMemory {
                test,
                ty,
                left,
                right,
                to,
            } => write!(f, "jump {to} if {test:?}.{ty:?} {left}, {right}"),
            Op::Table(index) => write!(f, "table {index}"),
            Op::Case(to) => write!(f, "case {to}"),
            Op::CheckStack(to) => write!(f, "jump {to} if the stack is past its limit"),
            Op::Count(address) => write!(f, "count [{address:#x}]"),
            Op::CountDown(place, to) => write!(f, "count down {place}, at zero {to}"),
            Op::Exchange(place, otherwise) => write!(f, "exchange {place}, else {otherwise}"),
            Op::Fence(fence) => write!(f, "fence.{fence:?}"),
            Op::Call(to) => write!(f, "call {to}"),
            Op::CallTo(address) => write!(f, "call {address}"),
            Op::CallMethod => write!(f, "call [{}]", REGISTERS.arguments[0]),
        }
    }
}
