//! Where each SSA value is in Cranelift's IR, and conversions between the forms that it takes.

use cranelift_codegen::ir::types::{self, I8, I32, I64};
use cranelift_codegen::ir::{Endianness, InstBuilder, MemFlagsData, Type, Value};
use cranelift_frontend::Variable;
use dex_runtime::Basic;

use super::Lowerer;
use crate::machine::TRUSTED;
use crate::ssa::{Op, Ty, Val};

#[derive(Clone, Copy, Default)]
pub enum Holder {
    #[default]
    Nowhere,
    Value(Value),
    /// A reference that safepoints read back, and so define again.
    Variable(Variable),
}

/// The type of a value as memory holds it.
pub fn lane_type(basic: Basic) -> Type {
    match basic {
        Basic::Void | Basic::Boolean | Basic::Byte => I8,
        Basic::Char | Basic::Short => types::I16,
        Basic::Int | Basic::Object => I32,
        Basic::Long => I64,
        Basic::Float => types::F32,
        Basic::Double => types::F64,
    }
}

/// The type of a value as a register holds it.
pub fn machine_type(ty: Ty) -> Type {
    match ty {
        Ty::Void | Ty::Bool => I8,
        Ty::Int => I32,
        Ty::Long | Ty::Ref => I64,
        Ty::Float => types::F32,
        Ty::Double => types::F64,
        Ty::Vector(lane) => lane_type(lane).by(16 >> lane.shift()).expect("128 bits"),
    }
}

impl Lowerer<'_, '_> {
    /// Takes note of a value where it is made.
    pub(super) fn introduce(&mut self, node: Val, value: Value) {
        if self.homes.has(node) {
            if self.graph[node].ty == Ty::Ref && matches!(self.holders[node], Holder::Nowhere) {
                self.holders[node] = Holder::Variable(self.builder.declare_var(I64));
            }
            self.send_home(node, value);
        }
        self.define(node, value);
    }

    pub(super) fn define(&mut self, node: Val, value: Value) {
        match self.holders[node] {
            Holder::Variable(variable) => self.builder.def_var(variable, value),
            _ => self.holders[node] = Holder::Value(value),
        }
    }

    /// A value, for use here. Constants, conditions and deferred values are computed afresh.
    pub(super) fn value(&mut self, node: Val) -> Value {
        if self.is_only_at_home(node) {
            return self.load_from_slot(node);
        }
        match self.holders[node] {
            Holder::Value(value) => return value,
            Holder::Variable(variable) => return self.builder.use_var(variable),
            Holder::Nowhere => {}
        }
        match (self.graph[node].op, self.graph[node].ty) {
            (Op::Const(bits), Ty::Float) => self.ins().f32const(f32::from_bits(bits as u32)),
            (Op::Const(bits), Ty::Double) => self.ins().f64const(f64::from_bits(bits)),
            (Op::Const(bits), ty) => self.ins().iconst(machine_type(ty), bits as i64),
            (_, Ty::Bool) => self.condition(node),
            _ => {
                assert!(self.deferred[node], "{node} is used before it is defined");
                self.arithmetic(node)
            }
        }
    }

    pub(super) fn arg(&mut self, node: Val, position: usize) -> Value {
        self.value(self.graph[node].args[position])
    }

    /// A value as the 64 bits of a runtime `Value`.
    pub(super) fn word(&mut self, node: Val) -> Value {
        if let Some(bits) = self.graph.bits(node) {
            return self.long(bits.long());
        }
        let mut value = self.value(node);
        if self.graph[node].ty.is_float() {
            value = self.bitcast(value, self.type_of(value).as_int());
        }
        self.widen(value)
    }

    /// The opposite of [`Lowerer::word`].
    pub(super) fn unpack(&mut self, word: Value, ty: Ty) -> Value {
        let bits = if matches!(ty, Ty::Int | Ty::Float) {
            self.ins().ireduce(I32, word)
        } else {
            word
        };
        self.bitcast(bits, machine_type(ty))
    }

    pub(super) fn type_of(&self, value: Value) -> Type {
        self.builder.func.dfg.value_type(value)
    }

    pub(super) fn bitcast(&mut self, value: Value, to: Type) -> Value {
        let flags = MemFlagsData::new().with_endianness(Endianness::Little);
        if self.type_of(value) == to {
            value
        } else {
            self.ins().bitcast(to, flags, value)
        }
    }

    /// An integer, padded with zeros to 64 bits.
    pub(super) fn widen(&mut self, value: Value) -> Value {
        if self.type_of(value) == I64 {
            value
        } else {
            self.ins().uextend(I64, value)
        }
    }

    pub(super) fn long(&mut self, value: i64) -> Value {
        self.ins().iconst(I64, value)
    }

    pub(super) fn pointer<T>(&mut self, to: &'static T) -> Value {
        self.long(std::ptr::from_ref(to) as i64)
    }

    pub(super) fn thread(&mut self) -> Value {
        self.ins().get_pinned_reg(I64)
    }

    pub(super) fn load_from_thread(&mut self, ty: Type, offset: i32) -> Value {
        let thread = self.thread();
        self.ins().load(ty, TRUSTED, thread, offset)
    }

    pub(super) fn store_in_thread(&mut self, offset: i32, value: Value) {
        let thread = self.thread();
        self.ins().store(TRUSTED, value, thread, offset);
    }
}
