//! Where results go. A file appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use absorb::{Format, Report};
use signal_hook::consts::signal;

use super::console;
use crate::cli::outcome::Failure;

const BUFFER_BYTES: usize = 64 << 10;

/// The temporary file that is being written.
static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

fn unfinished() -> MutexGuard<'static, Option<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn remove(temporary: &mut Option<PathBuf>) {
    if let Some(path) = temporary.take() {
        let _ = fs::remove_file(path);
    }
}

/// Removes a half-written file. While the result is held, no file is created or put in place.
pub(super) fn discard_unfinished() -> impl Sized {
    let mut temporary = unfinished();
    remove(&mut temporary);
    temporary
}

/// Removes a half-written file, unless that would mean waiting.
pub(super) fn try_discard_unfinished() {
    if let Ok(mut temporary) = UNFINISHED.try_lock() {
        remove(&mut temporary);
    }
}

type Sink<'a> = dyn Write + Send + 'a;

/// A destination, and the format to write there.
pub struct Output(Destination, Format);

impl Output {
    pub fn format(&self) -> Format {
        self.1
    }

    pub fn with_format(self, format: Format) -> Self {
        Self(self.0, format)
    }

    pub fn is_stdout(&self) -> bool {
        self.0.0.is_none()
    }

    pub fn write(&self, report: &dyn Report) -> Result<(), Failure> {
        self.0.write(|out| report.write(self.1, out))
    }

    /// Fails as [`Self::write`] would if the format cannot hold `report`, but writes nothing.
    pub fn rehearse(&self, report: &dyn Report) -> Result<(), Failure> {
        self.0.judge(report.write(self.1, &mut io::sink()))
    }
}

/// Standard output or a file.
pub struct Destination(Option<PathBuf>);

impl Destination {
    /// Standard output.
    pub const STDOUT: Self = Self(None);

    /// The file at `path`, or standard output for none and for `-`. Fails now, and not after the work,
    /// where the file has no folder or is one of the `inputs`.
    pub fn new(path: Option<&Path>, inputs: &[PathBuf]) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else { return Ok(Self::STDOUT) };
        let refuse = |cause| Err(Failure::Refused(format!("cannot write {}: {cause}", path.display())));
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        match path.canonicalize() {
            Ok(real) if real.is_dir() => refuse("it is a folder"),
            Ok(real) if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real)) => {
                refuse("it is also the input")
            }
            Err(_) if folder.is_some_and(|folder| !folder.is_dir()) => refuse("its folder does not exist"),
            _ => Ok(Self(Some(path.to_owned()))),
        }
    }

    pub fn with_format(self, format: Format) -> Output {
        Output(self, format)
    }

    /// Writes what `content` produces. A reader that has closed the pipe has all that it wanted.
    pub fn write(&self, content: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> Result<(), Failure> {
        self.judge(match &self.0 {
            Some(path) => write_file(path, content),
            None => {
                console::end_progress();
                buffered(io::stdout(), content)
            }
        })
    }

    fn judge(&self, result: io::Result<()>) -> Result<(), Failure> {
        result.or_else(|error| {
            let name = self.0.as_ref().map_or("standard output".into(), |path| path.to_string_lossy());
            match error.kind() {
                io::ErrorKind::BrokenPipe => Ok(()),
                _ => Err(Failure::Refused(format!("cannot write {name}: {error}"))),
            }
        })
    }
}

fn buffered(
    sink: impl Write + Send,
    content: impl FnOnce(&mut Sink<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffer = BufWriter::with_capacity(BUFFER_BYTES, sink);
    content(&mut buffer)?;
    buffer.flush()
}

fn write_file(path: &Path, content: impl FnOnce(&mut Sink<'_>) -> io::Result<()>) -> io::Result<()> {
    match fs::metadata(path) {
        // A device or a pipe cannot be replaced.
        Ok(old) if !old.is_file() => buffered(File::options().write(true).open(path)?, content),
        Ok(old) => replace(&path.canonicalize()?, Some(old.permissions()), content),
        Err(_) => replace(path, None, content),
    }
}

/// Writes beside `path`, then renames.
fn replace(
    path: &Path,
    permissions: Option<fs::Permissions>,
    content: impl FnOnce(&mut Sink<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let signal = catch_signals()?;
    let (file, temporary) = create_beside(path)?;
    if let Some(permissions) = permissions {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(permissions);
    }
    buffered(Interruptible { file, signal: &signal }, content)?;
    obey(&signal);
    let mut unfinished = unfinished();
    fs::rename(temporary, path)?;
    *unfinished = None;
    Ok(())
}

fn create_beside(path: &Path) -> io::Result<(File, PathBuf)> {
    let mut unfinished = unfinished();
    let mut number = std::process::id();
    loop {
        let temporary = path.with_file_name(format!(".absorb-{number}.tmp"));
        match File::create_new(&temporary) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number = number.wrapping_add(1),
            file => return Ok((file?, unfinished.insert(temporary).clone())),
        }
    }
}

/// From now on a signal that would end the process is only noted, so that the temporary file can go first.
fn catch_signals() -> io::Result<Arc<AtomicUsize>> {
    let caught = Arc::new(AtomicUsize::new(0));
    for number in [signal::SIGINT, signal::SIGTERM] {
        signal_hook::flag::register_usize(number, Arc::clone(&caught), number as usize)?;
    }
    // Past a limit on file size, the write then fails as it does on a full disk.
    #[cfg(unix)]
    signal_hook::flag::register(signal::SIGXFSZ, Arc::default())?;
    Ok(caught)
}

/// Ends the process by the signal that was caught, if there is one.
fn obey(signal: &AtomicUsize) {
    let number = signal.load(Relaxed) as i32;
    if number != 0 {
        let _no_more_files = discard_unfinished();
        console::end_progress();
        let _ = signal_hook::low_level::emulate_default_handler(number);
    }
}

struct Interruptible<'a> {
    file: File,
    signal: &'a AtomicUsize,
}

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        obey(self.signal);
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
