package android.os;

import android.util.Log;
import java.util.LinkedList;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** A looper's messages, in the order in which they are due. */
public final class MessageQueue {
    public interface IdleHandler {
        /** Returns whether to be called again. */
        boolean queueIdle();
    }

    /** Also the lock, and what the looper waits on. */
    private final LinkedList<Message> messages = new LinkedList<>();
    private final List<IdleHandler> idleHandlers = new CopyOnWriteArrayList<>();
    private boolean isQuitting;

    MessageQueue() {}

    public void addIdleHandler(IdleHandler handler) {
        idleHandlers.add(Objects.requireNonNull(handler, "Can't add a null IdleHandler"));
    }

    public void removeIdleHandler(IdleHandler handler) {
        idleHandlers.remove(handler);
    }

    public boolean isIdle() {
        synchronized (messages) {
            return messages.isEmpty() || messages.getFirst().when > SystemClock.uptimeMillis();
        }
    }

    /** The time 0 means before all the others. */
    boolean add(Message message, long when) {
        synchronized (messages) {
            if (message.isInUse) {
                throw new IllegalStateException(message + " This message is already in use.");
            }
            if (isQuitting) {
                Log.w("MessageQueue", message.target + " sending message to a Handler on a dead thread");
                message.wipe();
                return false;
            }
            message.isInUse = true;
            message.when = when;
            ListIterator<Message> place = messages.listIterator(when == 0 ? 0 : messages.size());
            while (place.hasPrevious()) {
                if (place.previous().when <= when) {
                    place.next();
                    break;
                }
            }
            place.add(message);
            messages.notifyAll();
            return true;
        }
    }

    boolean has(Predicate<Message> test) {
        synchronized (messages) {
            for (Message message : messages) {
                if (test.test(message)) {
                    return true;
                }
            }
            return false;
        }
    }

    void remove(Predicate<Message> test) {
        synchronized (messages) {
            messages.removeIf(test);
        }
    }

    void quit(boolean keepsDue) {
        synchronized (messages) {
            if (!isQuitting) {
                isQuitting = true;
                long now = SystemClock.uptimeMillis();
                messages.removeIf(message -> !keepsDue || message.when > now);
                messages.notifyAll();
            }
        }
    }

    /** Waits for the next message; null once the looper is to stop. An interrupt is left for the message's code. */
    Message next() {
        runIdleHandlersIfIdle();
        boolean wasInterrupted = false;
        synchronized (messages) {
            while (!isQuitting && isIdle()) {
                Message first = messages.peek();
                try {
                    messages.wait(first == null ? 0 : Math.max(1, first.when - SystemClock.uptimeMillis()));
                } catch (InterruptedException e) {
                    wasInterrupted = true;
                }
            }
            if (wasInterrupted) {
                Thread.currentThread().interrupt();
            }
            return messages.poll();
        }
    }

    private void runIdleHandlersIfIdle() {
        synchronized (messages) {
            if (isQuitting || !isIdle()) {
                return;
            }
        }
        for (IdleHandler handler : idleHandlers) {
            boolean stays = false;
            try {
                stays = handler.queueIdle();
            } catch (RuntimeException e) {
                Log.wtf("MessageQueue", "IdleHandler threw exception", e);
            }
            if (!stays) {
                idleHandlers.remove(handler);
            }
        }
    }
}
