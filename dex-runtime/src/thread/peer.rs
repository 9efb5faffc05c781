//! A thread's peer: the `java.lang.Thread` that stands for it.

use std::sync::Arc;

use crate::class::load;
use crate::execution::call;
use crate::heap::allocate;
use crate::object::{monitor, strings};
use crate::{JResult, Local, Ref, Thread, Value};

const THREAD: &str = "Ljava/lang/Thread;";

impl Thread {
    /// The `java.lang.Thread` of this thread.
    pub fn peer(&self) -> JResult<Ref> {
        if self.peer.get().is_null() {
            self.make_main_peer()?;
        }
        Ok(self.peer.get())
    }

    /// Makes the `java.lang.Thread` of one of the host's threads.
    fn make_main_peer(&self) -> JResult<()> {
        let constructor = load::core_method(self, THREAD, "<init>", "(Ljava/lang/String;ZI)V")?;
        let name = self.root(strings::new(self, "main")?);
        // The class's initialiser has just run, and may have asked for the current thread.
        if !self.peer.get().is_null() {
            return Ok(());
        }
        let peer = allocate::instance(self, constructor.class())?;
        self.peer.set(peer);
        self.set_peer_id(peer, self.id());
        let args = [peer.into(), name.value(), false.into(), 0.into()];
        call::method(self, constructor, &args)?;
        Ok(())
    }

    /// Says which thread is behind a `java.lang.Thread`. The id 0 means none.
    pub(super) fn set_peer_id(&self, peer: Ref, id: u32) {
        let field = self.vm.known().thread_id;
        self.memory.set_field(peer, field, Value(id.into()));
    }

    /// The thread behind a `java.lang.Thread`, while that is alive.
    pub fn thread_of(&self, peer: Ref) -> Option<Arc<Thread>> {
        let id = self.memory.get_field(peer, self.vm.known().thread_id);
        self.vm.thread(id.int() as u32)
    }

    pub(super) fn call_on_peer(&self, name: &str, signature: &str, rest: &[Ref]) -> JResult<Value> {
        let rest: Vec<_> = rest.iter().map(|&object| self.root(object)).collect();
        let method = load::core_method(self, THREAD, name, signature)?;
        let mut args = vec![self.peer()?.into()];
        args.extend(rest.iter().map(Local::value));
        call::method(self, method, &args)
    }

    /// Marks the `java.lang.Thread` as ended, and wakes those that join it.
    pub(super) fn forget_peer(&self) {
        self.take_exception();
        if self.peer.get().is_null() {
            return;
        }
        let is_locked = monitor::enter(self, self.peer.get()).is_ok();
        self.set_peer_id(self.peer.get(), 0);
        if is_locked {
            // Neither can fail while the lock is held.
            let _ = monitor::notify(self, self.peer.get(), true);
            let _ = monitor::exit(self, self.peer.get());
        }
        self.peer.take();
    }

    /// Hands the pending exception to this thread's uncaught-exception handler.
    pub fn dispatch_uncaught(&self) {
        let exception = self.take_exception();
        if !exception.is_null() {
            // As in Java, what the handler throws is dropped.
            let _ = self.call_on_peer(
                "dispatchUncaughtException",
                "(Ljava/lang/Throwable;)V",
                &[exception],
            );
            self.take_exception();
        }
    }
}
