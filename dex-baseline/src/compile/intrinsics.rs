//! The natives that are so common, and so short, that the way to an ordinary native would be most
//! of their cost.

use dex_format::ir::{BinOp, Num, Reg};
use dex_machine::op::{Fence, Op, Place, Test};
use dex_machine::{REGISTERS, routines};
use dex_runtime::execution::baseline::Reason;
use dex_runtime::heap::layout::block;
use dex_runtime::natives::direct::{DirectNative, Effect};
use dex_runtime::natives::intrinsic::{NativeIntrinsic, RawAccess};
use dex_runtime::thread::offsets;
use dex_runtime::{Basic, MethodRef};
use smallvec::SmallVec;

use super::Translator;
use super::calls::argument_registers;
use super::types::class_word;

impl Translator {
    /// Does a callee's work without calling it as a method, and returns whether it did. A receiver
    /// is not null.
    pub(super) fn try_intrinsic(&mut self, callee: MethodRef, args: &[Reg]) -> bool {
        let Some(intrinsic) = NativeIntrinsic::of(callee) else {
            return false;
        };
        match intrinsic {
            NativeIntrinsic::GetClass => {
                let object = self.read(args[0]);
                let class = REGISTERS.scratch[0];
                self.code.load(Basic::Int, class, class_word(object));
                self.result_unless_null(Place::Field(class, block::MIRROR));
            }
            NativeIntrinsic::CurrentThread => {
                self.result_unless_null(Place::in_thread(offsets::PEER))
            }
            NativeIntrinsic::ArrayCopy => self.copy_array(callee, args),
            NativeIntrinsic::Reading => self.call_leaf_native(callee, args),
            NativeIntrinsic::Writing => {
                self.call_leaf_native(callee, args);
                self.note_effect();
            }
            NativeIntrinsic::Direct(_) => self.call_direct_native(callee, args),
            NativeIntrinsic::Fence { is_full } => {
                let fence = if is_full { Fence::Full } else { Fence::Release };
                self.code.push(Op::Fence(fence));
            }
            NativeIntrinsic::Raw {
                access,
                ty,
                is_volatile,
            } => {
                // The receiver is the `Unsafe` itself.
                let operands: SmallVec<[Reg; 4]> =
                    argument_registers(callee, args).skip(1).collect();
                return self.raw_access(access, ty, is_volatile, &operands);
            }
        }
        true
    }

    /// The result is an object that the runtime makes when it is first asked for.
    fn result_unless_null(&mut self, place: Place) {
        let object = self.fresh();
        let exit = self.exit(Reason::Rare);
        self.code.load(Basic::Object, object, place);
        self.code.branch(Test::Equal, Num::Int, object, 0, exit);
        if let Some(slot) = self.scope.result_slot() {
            self.adopt(slot, object);
        }
    }

    /// The runtime repeats a copy that fails, and throws for it.
    fn copy_array(&mut self, callee: MethodRef, args: &[Reg]) {
        let exit = self.exit(Reason::Rare);
        self.pass_arguments(callee, args);
        self.code.copy(REGISTERS.arguments[0], REGISTERS.thread);
        self.code.call_rust(routines::try_copy as *const ());
        self.code
            .branch(Test::Equal, Num::Int, REGISTERS.result, 0, exit);
        self.note_effect();
        self.take_result(callee);
    }

    fn call_direct_native(&mut self, callee: MethodRef, args: &[Reg]) {
        let native = DirectNative::of(callee).expect("it is a direct native");
        self.pass_arguments(callee, args);
        self.code.copy(REGISTERS.arguments[0], REGISTERS.thread);
        self.code.call_rust(native.entry as *const ());
        if let Effect::Writes(_) = native.effect {
            self.note_effect();
        }
        self.take_result(callee);
    }

    fn call_leaf_native(&mut self, callee: MethodRef, args: &[Reg]) {
        let [thread, method, ..] = REGISTERS.arguments;
        let value = REGISTERS.scratch[0];
        for (position, register) in argument_registers(callee, args).enumerate() {
            self.read_into(value, self.scope.slot(register));
            self.code
                .store(Basic::Long, Place::transfer(position), value);
        }
        self.code.copy(thread, REGISTERS.thread);
        self.code
            .constant(method, std::ptr::from_ref(callee) as u64);
        self.code.call_rust(routines::native as *const ());
        self.take_result(callee);
    }

    /// An access of `Unsafe`, whose operands start with an object and an offset. With a null object
    /// that is an address outside the heap.
    fn raw_access(
        &mut self,
        access: RawAccess,
        ty: Basic,
        is_volatile: bool,
        operands: &[Reg],
    ) -> bool {
        let sets_word = access == RawAccess::CompareAndSet && !ty.is_wide();
        if !sets_word && !matches!(access, RawAccess::Get | RawAccess::Put) {
            return false;
        }
        let object = self.read(operands[0]);
        let offset = self.read(operands[1]);
        let sum = self.fresh();
        self.code.binary(BinOp::Add, Num::Long, sum, object, offset);
        if ty == Basic::Object {
            let exit = self.exit(Reason::Rare);
            self.code.branch(Test::Equal, Num::Int, object, 0, exit);
        } else {
            // The access adds the address of the region, which a bare address must not get.
            let region = REGISTERS.scratch[0];
            let located = self.code.label();
            self.code
                .branch(Test::NotEqual, Num::Int, object, 0, located);
            self.code
                .constant(region, self.vm.heap.memory.base() as u64);
            self.code.binary(BinOp::Sub, Num::Long, sum, sum, region);
            self.code.push(Op::Bind(located));
        }
        let place = Place::Field(sum, 0);
        let result = match access {
            RawAccess::Put => {
                let value = self.read(operands[2]);
                self.store(ty, place, value, is_volatile);
                return true;
            }
            RawAccess::Get => {
                self.code.load(ty, sum, place);
                if is_volatile {
                    self.code.push(Op::Fence(Fence::Acquire));
                }
                sum
            }
            _ => {
                let [expected, new, _] = REGISTERS.scratch;
                let result = self.fresh();
                let done = self.code.label();
                self.read_into(expected, self.scope.slot(operands[2]));
                self.read_into(new, self.scope.slot(operands[3]));
                self.code.constant(result, 0);
                self.code.push(Op::Exchange(place, done));
                self.code.constant(result, 1);
                if ty == Basic::Object {
                    self.mark_card(place);
                }
                self.code.push(Op::Bind(done));
                self.note_effect();
                result
            }
        };
        if let Some(slot) = self.scope.result_slot() {
            self.adopt(slot, result);
        }
        true
    }
}
