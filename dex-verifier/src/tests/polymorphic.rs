//! `invoke-polymorphic`.

use super::*;

const VAR_HANDLE: &str = "Ljava/lang/invoke/VarHandle;";
const RETURNS_OBJECT: &str = "([Ljava/lang/Object;)Ljava/lang/Object;";
const RETURNS_BOOLEAN: &str = "([Ljava/lang/Object;)Z";
const RETURNS_NOTHING: &str = "([Ljava/lang/Object;)V";
const INVOKE: [&str; 3] = [METHOD_HANDLE, "invoke", RETURNS_OBJECT];

/// A call of `member` that passes an `int` and returns a `double`.
fn polymorphic(member: [&'static str; 3], args: &[u16]) -> Insn {
    Insn::InvokePolymorphic {
        method: MethodIdx(pooled(member)),
        proto: ProtoIdx(pooled(["(I)D", "", ""])),
        args: regs(args),
    }
}

/// A method that calls `member` on an argument of the class `receiver`.
fn calling(receiver: &str, member: [&'static str; 3]) -> TestMethod {
    method(
        format!("({receiver}I)V").leak(),
        [polymorphic(member, &[4, 5])],
    )
}

#[test]
fn the_call_is_typed_by_its_prototype() {
    let signature = "(Ljava/lang/invoke/MethodHandle;I)V";
    let subject = method(
        signature,
        [polymorphic(INVOKE, &[4, 5]), result(Width::Wide, 0)],
    );
    assert_eq!(subject.kinds_at(2)[0], Kind::Double);
    method(signature, [polymorphic(INVOKE, &[4, 4])]).rejected("int is needed");
    method(signature, [polymorphic(INVOKE, &[4])]).rejected("too few");
    method(signature, [polymorphic(INVOKE, &[])]).rejected("no receiver");
}

#[test]
fn the_methods_that_are_polymorphic_are_accepted() {
    for member in [
        INVOKE,
        [METHOD_HANDLE, "invokeExact", RETURNS_OBJECT],
        ["LHandle;", "invoke", RETURNS_OBJECT],
        [VAR_HANDLE, "get", RETURNS_OBJECT],
        [VAR_HANDLE, "setOpaque", RETURNS_NOTHING],
        [VAR_HANDLE, "compareAndSet", RETURNS_BOOLEAN],
        [VAR_HANDLE, "weakCompareAndSetPlain", RETURNS_BOOLEAN],
        [VAR_HANDLE, "getAndBitwiseXorRelease", RETURNS_OBJECT],
    ] {
        calling(member[0], member).accepted();
    }
}

#[test]
fn any_other_class_name_or_signature_is_rejected() {
    for member in [
        ["LA;", "invoke", RETURNS_OBJECT],
        ["LMissing;", "invoke", RETURNS_OBJECT],
        ["LHandle;", "invokeWithArguments", RETURNS_OBJECT],
        [METHOD_HANDLE, "invokeWithArguments", RETURNS_OBJECT],
        [METHOD_HANDLE, "get", RETURNS_OBJECT],
        [METHOD_HANDLE, "invoke", RETURNS_NOTHING],
        [METHOD_HANDLE, "toString", "()Ljava/lang/String;"],
        [VAR_HANDLE, "invoke", RETURNS_OBJECT],
        [VAR_HANDLE, "getRelease", RETURNS_OBJECT],
        [VAR_HANDLE, "getAndMultiply", RETURNS_OBJECT],
        [VAR_HANDLE, "compareAndSetAcquire", RETURNS_BOOLEAN],
        [VAR_HANDLE, "compareAndSet", RETURNS_OBJECT],
        [VAR_HANDLE, "set", "(I)V"],
    ] {
        calling(member[0], member).rejected("not signature-polymorphic");
    }
}

#[test]
fn the_receiver_must_be_known_to_be_a_handle() {
    calling("LHandle;", INVOKE).accepted();
    method("()V", [constant(0, 0), polymorphic(INVOKE, &[0, 0])]).accepted();
    calling("I", INVOKE).rejected("MethodHandle is needed");
    calling(STRING, INVOKE).rejected("MethodHandle is needed");
    calling("LMissing;", INVOKE).rejected("a missing class hides");
    let through_subclass = ["LHandle;", "invoke", RETURNS_OBJECT];
    calling(METHOD_HANDLE, through_subclass).rejected("but Handle is needed");
}
