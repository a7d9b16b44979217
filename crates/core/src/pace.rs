//! Lets a long calculation stop for a while, so that a page stays alive without a worker.
//!
//! Such a calculation is an `async fn` that waits for nothing. Its inner loops [`charge`] their work
//! to a meter, and its outer ones call [`breathe`]. The meter counts operations and not time, so a
//! given input always stops at the same places.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::sync::OnceLock;
use std::task::{Context, Poll, Waker};

/// The operations in a slice: about 20 ms in a browser.
const SLICE: usize = 20_000_000;
/// Roughly the operations that one pass of a reader takes for each byte of its text, before the
/// browser has optimised it.
const PASS_A_BYTE: usize = 300;

thread_local! {
    static SPENT: Cell<usize> = const { Cell::new(0) };
}

#[inline]
pub fn charge(operations: usize) {
    SPENT.set(SPENT.get().saturating_add(operations));
}

pub fn begin_slice() {
    SPENT.set(0);
}

/// Makes the work that follows stop wherever it can.
pub fn end_slice() {
    SPENT.set(SLICE);
}

pub fn is_slice_spent() -> bool {
    SPENT.get() >= SLICE
}

/// Stops here if the slice is spent.
pub fn breathe() -> impl Future<Output = ()> {
    let mut is_due = is_slice_spent();
    poll_fn(move |_| match std::mem::take(&mut is_due) {
        true => Poll::Pending,
        false => Poll::Ready(()),
    })
}

/// Charges for a pass over so many `bytes` of text, and stops there if the slice is spent.
pub fn after_pass(bytes: usize) -> impl Future<Output = ()> {
    charge(bytes.saturating_mul(PASS_A_BYTE));
    breathe()
}

/// Goes on until `work` ends or stops.
pub fn resume<Work: Future + ?Sized>(work: Pin<&mut Work>) -> Option<Work::Output> {
    match work.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

/// Does all of `work` at once.
pub fn finish<Work: Future>(work: Work) -> Work::Output {
    let mut work = pin!(work);
    loop {
        if let Some(result) = resume(work.as_mut()) {
            return result;
        }
    }
}

/// What `cell` holds, after `work` has filled it if need be.
pub(crate) async fn kept<T>(cell: &OnceLock<T>, work: impl Future<Output = T>) -> &T {
    if let Some(known) = cell.get() {
        return known;
    }
    let value = work.await;
    cell.get_or_init(|| value)
}
