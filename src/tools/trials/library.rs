//! The ways in which an instance of a class can be had, and which of the library's classes serve as
//! arguments.

use dex_format::descriptor::return_type;
use dex_format::unit::flags;
use dex_runtime::{ClassRef, FieldRef, MethodRef, Thread};

use crate::lookup;
use crate::tools::values::{ADD, Adder, PUT};

const COLLECTIONS: &[&str] = &[
    "Ljava/util/ArrayList;",
    "Ljava/util/LinkedList;",
    "Ljava/util/ArrayDeque;",
    "Ljava/util/HashSet;",
    "Ljava/util/LinkedHashSet;",
    "Ljava/util/TreeSet;",
];
const MAPS: &[&str] = &[
    "Ljava/util/HashMap;",
    "Ljava/util/LinkedHashMap;",
    "Ljava/util/TreeMap;",
    "Ljava/util/concurrent/ConcurrentHashMap;",
];

/// Methods that make something useful of made-up arguments. Each serves for every supertype of what
/// it returns.
const FACTORIES: &[&str] = &[
    "Ljava/io/BufferedReader;-><init>(Ljava/io/Reader;)V",
    "Ljava/io/ByteArrayInputStream;-><init>([B)V",
    "Ljava/io/ByteArrayOutputStream;-><init>()V",
    "Ljava/io/DataInputStream;-><init>(Ljava/io/InputStream;)V",
    "Ljava/io/DataOutputStream;-><init>(Ljava/io/OutputStream;)V",
    "Ljava/io/File;-><init>(Ljava/lang/String;)V",
    "Ljava/io/IOException;-><init>(Ljava/lang/String;)V",
    "Ljava/io/PrintStream;-><init>(Ljava/io/OutputStream;)V",
    "Ljava/io/PrintWriter;-><init>(Ljava/io/Writer;)V",
    "Ljava/io/StringReader;-><init>(Ljava/lang/String;)V",
    "Ljava/io/StringWriter;-><init>()V",
    "Ljava/lang/ClassLoader;->getSystemClassLoader()Ljava/lang/ClassLoader;",
    "Ljava/lang/IllegalStateException;-><init>(Ljava/lang/String;)V",
    "Ljava/lang/StringBuffer;-><init>(Ljava/lang/String;)V",
    "Ljava/lang/StringBuilder;-><init>(Ljava/lang/String;)V",
    "Ljava/lang/Thread;-><init>()V",
    "Ljava/math/BigDecimal;->valueOf(D)Ljava/math/BigDecimal;",
    "Ljava/math/BigInteger;-><init>([B)V",
    "Ljava/math/BigInteger;->valueOf(J)Ljava/math/BigInteger;",
    "Ljava/net/URI;->create(Ljava/lang/String;)Ljava/net/URI;",
    "Ljava/nio/ByteBuffer;->wrap([B)Ljava/nio/ByteBuffer;",
    "Ljava/nio/CharBuffer;->wrap([C)Ljava/nio/CharBuffer;",
    "Ljava/nio/charset/Charset;->defaultCharset()Ljava/nio/charset/Charset;",
    "Ljava/security/SecureRandom;-><init>()V",
    "Ljava/util/AbstractMap$SimpleEntry;-><init>(Ljava/lang/Object;Ljava/lang/Object;)V",
    "Ljava/util/Arrays;->stream([D)Ljava/util/stream/DoubleStream;",
    "Ljava/util/Arrays;->stream([I)Ljava/util/stream/IntStream;",
    "Ljava/util/Arrays;->stream([J)Ljava/util/stream/LongStream;",
    "Ljava/util/Collection;->spliterator()Ljava/util/Spliterator;",
    "Ljava/util/Collection;->stream()Ljava/util/stream/Stream;",
    "Ljava/util/Collections;->enumeration(Ljava/util/Collection;)Ljava/util/Enumeration;",
    "Ljava/util/Collections;->reverseOrder()Ljava/util/Comparator;",
    "Ljava/util/Date;-><init>(J)V",
    "Ljava/util/GregorianCalendar;-><init>(III)V",
    "Ljava/util/List;->iterator()Ljava/util/Iterator;",
    "Ljava/util/List;->listIterator()Ljava/util/ListIterator;",
    "Ljava/util/Locale;->getDefault()Ljava/util/Locale;",
    "Ljava/util/Random;-><init>(J)V",
    "Ljava/util/SimpleTimeZone;-><init>(ILjava/lang/String;)V",
    "Ljava/util/concurrent/locks/ReentrantLock;-><init>()V",
    "Ljava/util/function/BinaryOperator;->maxBy(Ljava/util/Comparator;)\
     Ljava/util/function/BinaryOperator;",
    "Ljava/util/function/Predicate;->isEqual(Ljava/lang/Object;)Ljava/util/function/Predicate;",
    "Ljava/util/function/UnaryOperator;->identity()Ljava/util/function/UnaryOperator;",
];

/// Any other library class is made through its own public members, if its name starts like this.
const OPEN_PACKAGES: &[&str] = &[
    "Ljava/io/",
    "Ljava/math/",
    "Ljava/nio/ByteOrder;",
    "Ljava/text/",
    "Ljava/time/",
    "Ljava/util/",
    "Lorg/json/",
];

/// A way to have an instance.
#[derive(Clone, Copy)]
pub(super) enum InstanceSource {
    /// Call a constructor, or a method that returns one.
    Call(MethodRef),
    /// Read a static field.
    Read(FieldRef),
    /// Call a constructor without parameters, and then a method that adds an entry, a few times.
    Fill {
        constructor: MethodRef,
        adder: MethodRef,
    },
}

/// The ways to have an instance of a class, short of looking for a subclass in the application.
pub(super) fn ways(thread: &Thread, class: ClassRef) -> Vec<InstanceSource> {
    let is_enum = class.flags & flags::ENUM != 0;
    if !class.is_library() || is_enum {
        return own_ways(class);
    }
    let mut ways = containers(thread, class, COLLECTIONS, &ADD);
    ways.extend(containers(thread, class, MAPS, &PUT));
    ways.extend(
        FACTORIES
            .iter()
            .filter_map(|name| factory(thread, class, name)),
    );

    let is_throwable = class.is_subtype_of(thread.vm.known().throwable);
    let is_open = OPEN_PACKAGES
        .iter()
        .any(|start| class.descriptor.starts_with(start));
    if ways.is_empty() && (is_open || is_throwable) {
        return own_ways(class);
    }
    ways
}

/// A class's constructors, and its static methods and fields that have its own type. An enum has
/// only its constants.
fn own_ways(class: ClassRef) -> Vec<InstanceSource> {
    let mut ways = Vec::new();
    for field in &class.fields {
        let is_open = field.flags & flags::PUBLIC != 0 || !class.is_library();
        if field.is_static() && field.descriptor == class.descriptor && is_open {
            ways.push(InstanceSource::Read(field));
        }
    }
    if class.flags & flags::ENUM != 0 && !ways.is_empty() {
        return ways;
    }
    for method in class
        .methods
        .iter()
        .filter(|method| lookup::may_call(method))
    {
        let constructs = method.is_constructor() && class.is_instantiable();
        let is_factory = method.is_static() && return_type(method.signature) == class.descriptor;
        if constructs || is_factory {
            ways.push(InstanceSource::Call(method));
        }
    }
    ways
}

fn containers(
    thread: &Thread,
    wanted: ClassRef,
    candidates: &[&str],
    adder: &Adder,
) -> Vec<InstanceSource> {
    let mut ways = Vec::new();
    for descriptor in candidates {
        if let Some(class) = lookup::usable_class(thread, descriptor)
            && class.is_subtype_of(wanted)
            && let Some(constructor) = class.declared_method("<init>", "()V")
            && let Some(adder) = class.find_method(adder.name, adder.signature)
        {
            ways.push(InstanceSource::Fill { constructor, adder });
        }
    }
    ways
}

/// An entry of [`FACTORIES`], if the library in use has it and what it makes is a `wanted`.
fn factory(thread: &Thread, wanted: ClassRef, full_name: &str) -> Option<InstanceSource> {
    let (owner, member) = full_name.split_once("->")?;
    let (name, signature) = member.split_at(member.find('(')?);
    let made = match name {
        "<init>" => owner,
        _ => return_type(signature),
    };
    if !lookup::usable_class(thread, made)?.is_subtype_of(wanted) {
        return None;
    }
    let method = lookup::usable_class(thread, owner)?.declared_method(name, signature)?;
    Some(InstanceSource::Call(method))
}
