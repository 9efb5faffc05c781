//! A pool, a hierarchy and shorthand for writing methods to verify.

mod arrays;
mod calls;
mod control;
mod polymorphic;
mod queries;
mod references;
mod values;

use std::cell::RefCell;
use std::sync::Mutex;

use dex_format::descriptor::parameters;
use dex_format::ir::*;
use dex_format::unit::*;
use dex_format::{Error, Result};

use super::{ClassKey, Hierarchy, Kind, Rejection, Subject, Typing, verify};

const OBJECT: &str = "Ljava/lang/Object;";
const STRING: &str = "Ljava/lang/String;";
const METHOD_HANDLE: &str = "Ljava/lang/invoke/MethodHandle;";

/// Each class and its superclass. `I` is an interface, the method under test is in `B`, and any
/// `S…` extends `A`.
const CLASSES: &[(&str, usize)] = &[
    (OBJECT, 0),
    ("LA;", 0),
    ("LB;", 1),
    ("LC;", 1),
    ("LD;", 2),
    ("LI;", 0),
    (STRING, 0),
    ("Ljava/lang/Throwable;", 0),
    ("LE;", 7),
    ("LF;", 7),
    ("LS;", 1),
    (METHOD_HANDLE, 0),
    ("LHandle;", 11),
];

#[derive(Default)]
struct Classes {
    asked: RefCell<Vec<String>>,
}

impl Hierarchy for Classes {
    fn find(&self, descriptor: &str) -> Option<ClassKey> {
        self.asked.borrow_mut().push(descriptor.into());
        let descriptor = if descriptor.starts_with("LS") {
            "LS;"
        } else {
            descriptor
        };
        CLASSES
            .iter()
            .position(|&(name, _)| name == descriptor)
            .map(ClassKey)
    }
    fn descriptor(&self, class: ClassKey) -> &str {
        CLASSES[class.0].0
    }
    fn superclass(&self, class: ClassKey) -> Option<ClassKey> {
        (class.0 != 0).then(|| ClassKey(CLASSES[class.0].1))
    }
    fn declarer(&self, class: ClassKey, name: &str, _: &str) -> Option<ClassKey> {
        let is_inherited = name == "inherited" || self.descriptor(class) == "LHandle;";
        if is_inherited {
            self.superclass(class)
        } else {
            Some(class)
        }
    }
    fn is_interface(&self, class: ClassKey) -> bool {
        self.descriptor(class) == "LI;"
    }
}

/// The entries of every test's pool: a type or signature, or a member's class, name and type.
static POOL: Mutex<Vec<[&str; 3]>> = Mutex::new(Vec::new());

fn pooled(entry: [&'static str; 3]) -> u32 {
    let mut pool = POOL.lock().unwrap();
    pool.push(entry);
    pool.len() as u32 - 1
}

fn entry(index: u32) -> [&'static str; 3] {
    POOL.lock().unwrap()[index as usize]
}

struct TestPool(Origin);

fn absent<T>() -> Result<T> {
    Err(Error::new("the test pool has no such part"))
}

impl Unit for TestPool {
    fn origin(&self) -> Origin {
        self.0
    }
    fn sizes(&self) -> PoolSizes {
        let size = POOL.lock().unwrap().len() as u32;
        PoolSizes {
            strings: 1,
            types: size,
            protos: size,
            fields: size,
            methods: size,
            method_handles: 1,
            call_sites: size,
            classes: 0,
        }
    }
    fn type_descriptor(&self, index: TypeIdx) -> Result<&str> {
        Ok(entry(index.0)[0])
    }
    fn signature(&self, index: ProtoIdx) -> Result<&str> {
        Ok(entry(index.0)[0])
    }
    fn field(&self, index: FieldIdx) -> Result<FieldSymbol<'_>> {
        let [_, name, descriptor] = entry(index.0);
        Ok(FieldSymbol {
            class: TypeIdx(index.0),
            name,
            descriptor,
        })
    }
    fn method(&self, index: MethodIdx) -> Result<MethodSymbol<'_>> {
        let [_, name, signature] = entry(index.0);
        Ok(MethodSymbol {
            class: TypeIdx(index.0),
            name,
            signature,
        })
    }
    fn call_site(&self, index: CallSiteIdx) -> Result<CallSite<'_>> {
        Ok(CallSite {
            bootstrap: MethodHandleIdx(0),
            name: "site",
            proto: ProtoIdx(index.0),
            arguments: Vec::new(),
        })
    }
    fn string(&self, _: StringIdx) -> Result<Vec<u16>> {
        absent()
    }
    fn method_handle(&self, _: MethodHandleIdx) -> Result<MethodHandleSymbol> {
        absent()
    }
    fn find_class(&self, _: &str) -> Option<ClassIdx> {
        None
    }
    fn class_descriptor(&self, _: ClassIdx) -> Result<&str> {
        absent()
    }
    fn class(&self, _: ClassIdx) -> Result<ClassDef<'_>> {
        absent()
    }
    fn annotations(&self, _: ClassIdx, _: Annotated) -> Result<Vec<(Visibility, Annotation<'_>)>> {
        absent()
    }
    fn code(&self, _: CodeId) -> Result<Code> {
        absent()
    }
    fn line(&self, _: CodeId, _: u32) -> Option<u32> {
        None
    }
}

/// A method under test. It has four locals, so its arguments begin at v4.
struct TestMethod {
    name: &'static str,
    signature: &'static str,
    flags: u32,
    origin: Origin,
    code: Code,
    classes: Classes,
}

/// A static method. A `return-void` is added after the instructions.
fn method(signature: &'static str, insns: impl IntoIterator<Item = Insn>) -> TestMethod {
    let ins = parameters(signature)
        .map(|parameter| 1 + u16::from(matches!(parameter, "J" | "D")))
        .sum();
    let insns: Vec<Insn> = insns.into_iter().chain([Insn::ReturnVoid]).collect();
    let offsets = (0..insns.len() as u32).map(|index| 2 * index).collect();
    let code = Code {
        registers: 4 + ins,
        ins,
        insns,
        offsets,
        tries: Vec::new(),
    };
    TestMethod {
        name: "f",
        signature,
        flags: flags::STATIC,
        origin: Origin::Dex(39),
        code,
        classes: Classes::default(),
    }
}

impl TestMethod {
    /// Makes this an instance method, with `this` in v4.
    fn instance(mut self, name: &'static str) -> Self {
        self.name = name;
        self.flags = 0;
        self.code.ins += 1;
        self.code.registers += 1;
        self
    }

    fn catching(
        mut self,
        range: std::ops::Range<u32>,
        arms: &[(Option<&'static str>, u32)],
    ) -> Self {
        let handlers = arms
            .iter()
            .map(|&(caught, target)| Handler {
                ty: caught.map(ty),
                target: Pc(target),
            })
            .collect();
        self.code.tries.push(Try {
            start: Pc(range.start),
            end: Pc(range.end),
            handlers,
        });
        self
    }

    fn verify(&self) -> std::result::Result<Typing, Rejection> {
        let subject = Subject {
            unit: &TestPool(self.origin),
            class: ClassKey(2),
            name: self.name,
            signature: self.signature,
            flags: self.flags,
            code: &self.code,
        };
        verify(&subject, &self.classes)
    }

    #[track_caller]
    fn accepted(&self) -> Typing {
        self.verify().unwrap()
    }

    #[track_caller]
    fn rejected(&self, reason: &str) {
        let rejection = self
            .verify()
            .expect_err("the method was accepted")
            .to_string();
        assert!(
            rejection.contains(reason),
            "`{rejection}` does not say `{reason}`"
        );
    }

    #[track_caller]
    fn kinds_at(&self, pc: u32) -> Vec<Kind> {
        self.accepted().kinds_at(&self.code, Pc(pc))
    }
}

fn ty(descriptor: &'static str) -> TypeIdx {
    TypeIdx(pooled([descriptor, "", ""]))
}

fn regs(numbers: &[u16]) -> Box<[Reg]> {
    numbers.iter().copied().map(Reg).collect()
}

fn constant(dst: u16, value: i32) -> Insn {
    Insn::Const {
        dst: Reg(dst),
        value,
    }
}

fn wide(dst: u16) -> Insn {
    Insn::ConstWide {
        dst: Reg(dst),
        value: 1,
    }
}

fn string(dst: u16) -> Insn {
    Insn::ConstString {
        dst: Reg(dst),
        string: StringIdx(0),
    }
}

fn copy(width: Width, dst: u16, src: u16) -> Insn {
    Insn::Move {
        width,
        dst: Reg(dst),
        src: Reg(src),
    }
}

fn add(ty: Num, dst: u16, a: u16, b: u16) -> Insn {
    Insn::Binary {
        op: BinOp::Add,
        ty,
        dst: Reg(dst),
        a: Reg(a),
        b: Reg(b),
    }
}

fn goto(target: u32) -> Insn {
    Insn::Goto { target: Pc(target) }
}

fn if_zero(a: u16, target: u32) -> Insn {
    Insn::IfZero {
        cond: Cond::Eq,
        a: Reg(a),
        target: Pc(target),
    }
}

fn new(dst: u16, class: &'static str) -> Insn {
    Insn::NewInstance {
        dst: Reg(dst),
        ty: ty(class),
    }
}

fn cast(object: u16, class: &'static str) -> Insn {
    Insn::CheckCast {
        object: Reg(object),
        ty: ty(class),
    }
}

fn invoke(kind: InvokeKind, member: [&'static str; 3], args: &[u16]) -> Insn {
    Insn::Invoke {
        kind,
        method: MethodIdx(pooled(member)),
        args: regs(args),
    }
}

/// A static call, which puts its arguments to use as the signature says.
fn call(signature: &'static str, args: &[u16]) -> Insn {
    invoke(InvokeKind::Static, ["LA;", "g", signature], args)
}

fn init(receiver: u16, class: &'static str) -> Insn {
    invoke(InvokeKind::Direct, [class, "<init>", "()V"], &[receiver])
}

fn result(width: Width, dst: u16) -> Insn {
    Insn::MoveResult {
        width,
        dst: Reg(dst),
    }
}

/// A method whose v0 holds v5 or v6, as v4 decides, when it reaches `then`, at 3.
fn merging(
    signature: &'static str,
    width: Width,
    then: impl IntoIterator<Item = Insn>,
) -> TestMethod {
    let branches = [copy(width, 0, 5), if_zero(4, 3), copy(width, 0, 6)];
    method(signature, branches.into_iter().chain(then))
}
