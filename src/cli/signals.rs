//! Signals that end the program. They are handled from its start: as a container's first process
//! it would otherwise ignore them, and elsewhere leave its work files behind.

use std::sync::{Mutex, PoisonError};

use tokio::sync::oneshot;

static SERVER: Mutex<Option<oneshot::Sender<()>>> = Mutex::new(None);

/// From now on, the first SIGTERM or SIGINT only completes this future.
pub fn request_to_stop() -> impl Future<Output = ()> + Send + 'static {
    let (sender, receiver) = oneshot::channel();
    *SERVER.lock().unwrap_or_else(PoisonError::into_inner) = Some(sender);
    async { drop(receiver.await) }
}

#[cfg(unix)]
pub fn handle() -> std::io::Result<()> {
    use signal_hook::consts::{
        SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU,
    };
    use signal_hook::low_level;

    let others = [SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
    let handled = others.into_iter().filter(|signal| !is_ignored(*signal)).chain([SIGTERM, SIGINT]);
    let mut signals = signal_hook::iterator::Signals::new(handled)?;
    let watch = move || {
        for signal in signals.forever() {
            let server = SERVER.lock().unwrap_or_else(PoisonError::into_inner).take();
            if matches!(signal, SIGTERM | SIGINT) && server.is_some_and(|it| it.send(()).is_ok()) {
                continue;
            }
            crate::util::scratch::remove_all_for_good();
            // A shell stops its script only for a program that the signal itself has ended.
            if std::process::id() != 1 {
                let _ = low_level::emulate_default_handler(signal);
            }
            low_level::exit(128 + signal);
        }
    };
    std::thread::Builder::new().name("signals".into()).spawn(watch).map(drop)
}

/// As `nohup` arranges.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
pub fn handle() -> std::io::Result<()> {
    Ok(())
}
