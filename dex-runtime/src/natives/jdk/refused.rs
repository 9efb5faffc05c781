//! The network and other processes, which no program may use.
//!
//! What their classes ask while they initialise is answered, so that the refusal reaches the
//! program as a `SecurityException` from the call that it made, and literal addresses and URLs
//! still work.

use super::{Args, Table, new_bytes, zero};
use crate::{JResult, Thread, Value};

pub(super) const NATIVES: Table = &[
    (
        "java/net/InetAddress|java/net/Inet4Address|java/net/Inet6Address|java/net/InetAddressImplFactory|java/net/DatagramPacket",
        &[
            ("init|isIPv6Supported", zero),
            ("isIPv4Available", |_, _| Ok(true.into())),
        ],
    ),
    (
        "sun/nio/ch/Net",
        &[
            (
                "initIDs|isIPv6Available0|isReusePortAvailable0|isExclusiveBindAvailable|shouldShutdownWriteBeforeClose0",
                zero,
            ),
            (
                "pollinValue|polloutValue|pollerrValue|pollhupValue|pollnvalValue|pollconnValue",
                zero,
            ),
            ("*", network),
        ],
    ),
    (
        "sun/nio/ch/NativeSocketAddress|jdk/net/LinuxSocketOptions|sun/net/spi/DefaultProxySelector",
        &[("*", zero)],
    ),
    (
        "java/net/Inet4AddressImpl|java/net/Inet6AddressImpl|java/net/NetworkInterface|sun/nio/ch/UnixDomainSockets|\
         sun/nio/ch/EPoll|sun/nio/ch/EventFD|java/net/PlainSocketImpl|java/net/PlainDatagramSocketImpl",
        &[
            ("init|initProto|eventSize|eventsOffset|dataOffset", zero),
            ("*", network),
        ],
    ),
    ("sun/nio/ch/IOUtil", &[("makePipe", network)]),
    (
        "java/lang/ProcessImpl",
        &[("init", zero), ("forkAndExec", child_process)],
    ),
    (
        "java/lang/ProcessHandleImpl|java/lang/ProcessHandleImpl$Info",
        &[
            ("initNative|initIDs", zero),
            ("getCurrentPid0", |_, _| {
                Ok(Value(std::process::id().into()))
            }),
            ("isAlive0", |t, args| {
                if args.long(0) == std::process::id().into() {
                    zero(t, args)
                } else {
                    process(t, args)
                }
            }),
            ("*", process),
        ],
    ),
    ("java/lang/ProcessEnvironment", &[("environ", environment)]),
];

fn network(t: &Thread, _: Args) -> JResult<Value> {
    Err(t.throw(
        "java/lang/SecurityException",
        "Sockets and network access are not supported",
    ))
}

fn process(t: &Thread, _: Args) -> JResult<Value> {
    Err(t.throw(
        "java/lang/SecurityException",
        "Access to other processes is not supported",
    ))
}

fn child_process(t: &Thread, args: Args) -> JResult<Value> {
    let program = String::from_utf8_lossy(t.memory.elements(args.non_null(t, 3)?))
        .trim_end_matches('\0')
        .to_owned();
    Err(t.throw(
        "java/lang/SecurityException",
        format!("Child processes are not supported: {program}"),
    ))
}

fn environment(t: &Thread, _: Args) -> JResult<Value> {
    let texts: Vec<&String> =
        t.vm.config
            .environment
            .iter()
            .flatten()
            .flat_map(|(name, value)| [name, value])
            .collect();
    let byte_array = t.load_class(t.vm.boot_loader(), "[B")?;
    t.new_object_array(byte_array, texts, |text| {
        Ok(new_bytes(t, text.as_bytes())?.object())
    })
    .map(Value::from)
}
