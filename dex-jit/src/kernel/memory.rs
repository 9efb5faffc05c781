//! Chooses the instructions for a kernel's loads and stores.

use dex_runtime::Basic;
use dex_runtime::heap::layout;
use iced_x86::Code::{self, *};
use regalloc2::VReg;

use super::program::{Address, Arg, Size};
use super::select::{Selector, dword, qword};
use super::vectors::{xmm, ymm};
use super::{Failure, WIDTH};
use crate::machine::convention::transfer_offset;
use crate::ssa::{Op, Place, Span, Ty, Val};

/// Where a value came from. An instruction that broadcasts or widens it can read it there itself.
#[derive(Clone, Copy)]
pub struct Source {
    pub address: Address,
    /// How many bytes may be read.
    pub bytes: i32,
    /// The size of each element, as a shift.
    pub shift: u32,
    /// Whether the elements have been widened with their signs; `None` if they have not been yet.
    pub is_signed: Option<bool>,
}

/// The type in which memory holds a scalar, or each lane of a vector, with no change of size.
fn stored_as(ty: Ty) -> Basic {
    match ty {
        Ty::Vector(lane) => lane,
        Ty::Float => Basic::Float,
        Ty::Double => Basic::Double,
        Ty::Int => Basic::Int,
        _ => Basic::Long,
    }
}

impl Selector<'_> {
    pub(super) fn read(&mut self, node: Val) -> Result<VReg, Failure> {
        let graph = self.graph;
        let args = &graph[node].args[..];
        Ok(match graph[node].op {
            Op::Load(place) => {
                let address = self.element(place, args[0], args[1]);
                self.load(node, address, place.ty, place.span)
            }
            Op::ReadSlot(offset) => {
                let ty = stored_as(graph[node].ty);
                let address = self.slot(offset, args.first().copied(), ty);
                self.load(node, address, ty, Span::Whole)
            }
            Op::Row => {
                let list = Address::at(self.register(args[0]));
                let address = self.indexed(list, args[1], Basic::Object);
                self.load_scalar(address, Basic::Object)
            }
            Op::Length => {
                let address = self.object(args[0]).plus(layout::ARRAY_LENGTH as i32);
                self.load_scalar(address, Basic::Int)
            }
            Op::Address => {
                // As in code from Cranelift, it includes the heap's own address only where adding
                // that is not free.
                let start = self
                    .object(args[0])
                    .base
                    .expect("an object is in a register");
                let bytes = self.register(args[1]);
                self.add(start, bytes)
            }
            _ => return Err(self.unsupported(node)),
        })
    }

    pub(super) fn write(&mut self, node: Val) -> Result<(), Failure> {
        let graph = self.graph;
        if let (Op::Prefetch(place), &[array, index]) = (graph[node].op, &graph[node].args[..]) {
            let address = self.element(place, array, index);
            self.perform(Prefetcht0_m8, &[Arg::Memory(address)]);
            return Ok(());
        }
        self.sources.clear();
        match (graph[node].op, &graph[node].args[..]) {
            (Op::Store(place), &[array, index, mask, value]) => {
                let address = Arg::Memory(self.element(place, array, index));
                let args = [address, ymm(self.register(mask)), ymm(self.register(value))];
                // A mask of wider lanes is also one of pairs of these.
                self.perform(VEX_Vpmaskmovd_m256_ymm_ymm, &args);
            }
            (Op::Store(place), &[array, index, value]) => {
                let address = self.element(place, array, index);
                self.store(value, address, place.ty, place.span);
            }
            (Op::WriteSlot(offset), [index @ .., value]) => {
                let ty = stored_as(graph[*value].ty);
                let address = self.slot(offset, index.first().copied(), ty);
                self.store(*value, address, ty, Span::Whole);
            }
            _ => return Err(self.unsupported(node)),
        }
        Ok(())
    }

    /// The start of an object, or what an [`Op::Address`] points to.
    fn object(&mut self, object: Val) -> Address {
        let register = self.register(object);
        let heap = self.graph.memory.base();
        if self.base_is_free {
            return Address::at(register).plus(heap as i32);
        }
        if self.graph[object].ty != Ty::Ref {
            return Address::at(register);
        }
        if !self.arrays.contains_key(&object) {
            let heap = self.number(heap as i64);
            let start = self.add(heap, register);
            self.arrays.insert(object, start);
        }
        Address::at(self.arrays[&object])
    }

    fn element(&mut self, place: Place, array: Val, index: Val) -> Address {
        let first = self.object(array).plus(place.offset);
        self.indexed(first, index, place.ty)
    }

    fn slot(&mut self, offset: u16, index: Option<Val>, ty: Basic) -> Address {
        let first = Address {
            base: None,
            index: None,
            shift: 0,
            displacement: transfer_offset(0) + i32::from(offset),
        };
        match index {
            Some(index) => self.indexed(first, index, ty),
            None => first,
        }
    }

    fn indexed(&mut self, first: Address, index: Val, ty: Basic) -> Address {
        debug_assert!(
            self.graph[index].ty == Ty::Long,
            "an index is never an `int`"
        );
        if self.graph.number(index) == Some(0) {
            return first;
        }
        Address {
            index: Some(self.register(index)),
            shift: ty.shift(),
            ..first
        }
    }

    fn load(&mut self, node: Val, address: Address, ty: Basic, span: Span) -> VReg {
        let is_vector = matches!(self.graph[node].ty, Ty::Vector(_));
        let from = Arg::Memory(address);
        let bytes = match span {
            Span::Halves(further) => {
                let low = self.compute(VEX_Vmovups_xmm_xmmm128, Size::Xmm, &[from]);
                let high = Arg::Memory(address.plus(further.into()));
                let args = [ymm(low), high, Arg::Immediate(1)];
                return self.compute(VEX_Vinsertf128_ymm_ymm_xmmm128_imm8, Size::Ymm, &args);
            }
            Span::Low(bytes) => bytes.into(),
            _ if is_vector => WIDTH as i32,
            _ => 1 << ty.shift(),
        };
        let source = Source {
            address,
            bytes,
            shift: ty.shift(),
            is_signed: None,
        };
        self.sources.insert(node, source);
        if !is_vector && !Ty::of(ty).is_float() {
            return self.load_scalar(address, ty);
        }
        let (code, size) = match bytes {
            1 => (VEX_Vpbroadcastb_xmm_xmmm8, Size::Xmm),
            2 => (VEX_Vpbroadcastw_xmm_xmmm16, Size::Xmm),
            4 => (VEX_Vmovd_xmm_rm32, Size::Xmm),
            8 => (VEX_Vmovq_xmm_xmmm64, Size::Xmm),
            16 => (VEX_Vmovups_xmm_xmmm128, Size::Xmm),
            _ => (VEX_Vmovups_ymm_ymmm256, Size::Ymm),
        };
        self.compute(code, size, &[from])
    }

    fn load_scalar(&mut self, address: Address, ty: Basic) -> VReg {
        let (code, size) = match ty {
            Basic::Boolean => (Movzx_r32_rm8, Size::Dword),
            Basic::Byte => (Movsx_r32_rm8, Size::Dword),
            Basic::Char => (Movzx_r32_rm16, Size::Dword),
            Basic::Short => (Movsx_r32_rm16, Size::Dword),
            Basic::Long => (Mov_r64_rm64, Size::Qword),
            _ => (Mov_r32_rm32, Size::Dword),
        };
        self.compute(code, size, &[Arg::Memory(address)])
    }

    fn store(&mut self, value: Val, address: Address, ty: Basic, span: Span) {
        let register = self.register(value);
        let to = Arg::Memory(address);
        let bytes = match (span, self.graph[value].ty) {
            (Span::Halves(further), _) => {
                self.perform(VEX_Vmovups_xmmm128_xmm, &[to, xmm(register)]);
                let high = Arg::Memory(address.plus(further.into()));
                let args = [high, ymm(register), Arg::Immediate(1)];
                return self.perform(VEX_Vextractf128_xmmm128_ymm_imm8, &args);
            }
            (Span::Low(bytes), _) => bytes.into(),
            (_, Ty::Vector(_)) => WIDTH,
            (_, Ty::Float | Ty::Double) => 1 << ty.shift(),
            _ => {
                let (code, from) = integer_store(register, ty);
                return self.perform(code, &[to, from]);
            }
        };
        let low = xmm(register);
        match bytes {
            1 => self.perform(VEX_Vpextrb_r32m8_xmm_imm8, &[to, low, Arg::Immediate(0)]),
            2 => self.perform(VEX_Vpextrw_r32m16_xmm_imm8, &[to, low, Arg::Immediate(0)]),
            4 => self.perform(VEX_Vmovd_rm32_xmm, &[to, low]),
            8 => self.perform(VEX_Vmovq_xmmm64_xmm, &[to, low]),
            16 => self.perform(VEX_Vmovups_xmmm128_xmm, &[to, low]),
            _ => self.perform(VEX_Vmovups_ymmm256_ymm, &[to, ymm(register)]),
        }
    }
}

fn integer_store(register: VReg, ty: Basic) -> (Code, Arg) {
    match ty.shift() {
        0 => (Mov_rm8_r8, Arg::Register(register, Size::Byte)),
        1 => (Mov_rm16_r16, Arg::Register(register, Size::Word)),
        2 => (Mov_rm32_r32, dword(register)),
        _ => (Mov_rm64_r64, qword(register)),
    }
}
