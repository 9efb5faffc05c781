//! The network and other processes, which no program may use.
//!
//! What their classes ask while they initialise is answered, so that the refusal reaches the
//! program as a `SecurityException` from the call that it made, and literal addresses and URLs
//! still work.

use super::{Args, Methods, NativeTable, zero};
use crate::class::load;
use crate::execution::throw;
use crate::object::arrays;
use crate::{Basic, JResult, Thread, Value};

const REFUSAL: &str = "java/lang/SecurityException";

pub(super) const NATIVES: NativeTable = &[
    (ADDRESS_CLASSES, ADDRESS),
    ("sun/nio/ch/Net", NET),
    (SETTINGS_CLASSES, &[("*", zero)]),
    (SOCKET_CLASSES, SOCKET),
    ("sun/nio/ch/IOUtil", &[("makePipe", network)]),
    ("java/lang/ProcessImpl", PROCESS),
    (PROCESS_HANDLE_CLASSES, PROCESS_HANDLE),
    ("java/lang/ProcessEnvironment", &[("environ", environment)]),
];

const ADDRESS_CLASSES: &str = "java/net/InetAddress|java/net/Inet4Address|java/net/Inet6Address|\
                               java/net/InetAddressImplFactory|java/net/DatagramPacket";
const ADDRESS: Methods = &[
    ("init|isIPv6Supported", zero),
    ("isIPv4Available", |_, _| Ok(true.into())),
];

const NET: Methods = &[
    ("initIDs|isIPv6Available0|isReusePortAvailable0", zero),
    ("isExclusiveBindAvailable", zero),
    ("shouldShutdownWriteBeforeClose0", zero),
    ("pollinValue|polloutValue|pollerrValue", zero),
    ("pollhupValue|pollnvalValue|pollconnValue", zero),
    ("*", network),
];

const SETTINGS_CLASSES: &str =
    "sun/nio/ch/NativeSocketAddress|jdk/net/LinuxSocketOptions|sun/net/spi/DefaultProxySelector";

const SOCKET_CLASSES: &str = "java/net/Inet4AddressImpl|java/net/Inet6AddressImpl|\
                              java/net/NetworkInterface|sun/nio/ch/UnixDomainSockets|\
                              sun/nio/ch/EPoll|sun/nio/ch/EventFD|\
                              java/net/PlainSocketImpl|java/net/PlainDatagramSocketImpl";
const SOCKET: Methods = &[
    ("init|initProto|eventSize|eventsOffset|dataOffset", zero),
    ("*", network),
];

const PROCESS: Methods = &[("init", zero), ("forkAndExec", child_process)];

const PROCESS_HANDLE_CLASSES: &str = "java/lang/ProcessHandleImpl|java/lang/ProcessHandleImpl$Info";
const PROCESS_HANDLE: Methods = &[
    ("initNative|initIDs", zero),
    ("getCurrentPid0", |_, _| {
        Ok(Value(std::process::id().into()))
    }),
    ("isAlive0", |t, args| {
        let is_own = args.long(0) == std::process::id().into();
        if is_own {
            zero(t, args)
        } else {
            process(t, args)
        }
    }),
    ("*", process),
];

fn network(t: &Thread, _: Args) -> JResult<Value> {
    Err(throw::new(
        t,
        REFUSAL,
        "Sockets and network access are not supported",
    ))
}

fn process(t: &Thread, _: Args) -> JResult<Value> {
    Err(throw::new(
        t,
        REFUSAL,
        "Access to other processes is not supported",
    ))
}

fn child_process(t: &Thread, args: Args) -> JResult<Value> {
    let bytes = t.memory.elements(args.non_null(t, 3)?).to_vec();
    let c_string = String::from_utf8_lossy(&bytes);
    let program = c_string.trim_end_matches('\0');
    let message = format!("Child processes are not supported: {program}");
    Err(throw::new(t, REFUSAL, message))
}

/// A `byte[][]` of names and values in turn.
fn environment(t: &Thread, _: Args) -> JResult<Value> {
    let variables = t.vm.config.environment.iter().flatten();
    let texts: Vec<_> = variables.flat_map(|(name, value)| [name, value]).collect();
    let byte_array = load::class(t, t.vm.boot_loader(), "[B")?;
    let encode = |text: &String| arrays::from_slice(t, Basic::Byte, text.as_bytes());
    let array = arrays::of_objects(t, byte_array, texts, encode)?;
    Ok(array.into())
}
