//! Opening SQLite files safely, and saying in plain words why one failed.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags};
use tempfile::TempDir;

/// A whole save is held in memory, compressed. This is room for some 400,000 chunks.
const MAX_FILE_BYTES: u64 = 2 << 30;
/// The most that one value of JSON, or the thumbnail, may hold.
pub const MAX_VALUE_BYTES: usize = 32 << 20;
/// How long a reader and the writer wait for each other.
pub const BUSY_WAIT: Duration = Duration::from_secs(2);
/// Files in which SQLite keeps changes that the main file does not reflect yet.
pub const LOG_SUFFIXES: [&str; 2] = ["-wal", "-journal"];

/// Another program holds a lock on the file.
#[derive(Debug)]
pub struct Locked;

impl fmt::Display for Locked {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("another program is using the file")
    }
}

impl std::error::Error for Locked {}

/// `path` with `suffix` added to its file name.
pub fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// One consistent view of a database, which changes nothing in its folder.
pub struct Reader {
    pub connection: Connection,
    /// Declared after the connection, so that it is removed after that has closed.
    _copy: Option<TempDir>,
}

impl Reader {
    /// Waits at most `patience` for a program that is writing.
    pub fn open(path: &Path, patience: Duration) -> Result<Self> {
        // SQLite looks for its logs beside the real file, not beside a link to it.
        let path = &fs::canonicalize(path)?;
        if !check_header(path)? {
            match begin_reading(path, OpenFlags::SQLITE_OPEN_READ_ONLY, patience) {
                // A crash left a journal, and undoing that takes a write.
                Err(error) if error.sqlite_error_code() == Some(ErrorCode::ReadOnly) => {}
                opened => return Ok(Self { connection: opened?, _copy: None }),
            }
        }
        Self::of_copy(path)
    }

    /// Reads a copy, and so heeds no lock. The copy may be torn if a program is writing just then.
    pub fn of_copy(path: &Path) -> Result<Self> {
        let path = &fs::canonicalize(path)?;
        let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
        let copy = folder.path().join("world");
        copy_contents(path, &copy)?;
        for suffix in LOG_SUFFIXES.into_iter().filter(|suffix| beside(path, suffix).is_file()) {
            copy_contents(&beside(path, suffix), &beside(&copy, suffix))?;
        }
        let connection = begin_reading(&copy, OpenFlags::SQLITE_OPEN_READ_WRITE, BUSY_WAIT)?;
        Ok(Self { connection, _copy: Some(folder) })
    }

    /// Fails if SQLite's own structure is damaged, since rows could then go missing unnoticed.
    pub fn verify(&self) -> Result<()> {
        let verdict: String =
            self.connection.query_row("PRAGMA integrity_check(1)", [], |row| row.get(0))?;
        ensure!(verdict == "ok", "the file is damaged: {}", verdict.lines().last().unwrap_or(""));
        Ok(())
    }

    pub fn has_column(&self, table: &str, column: &str) -> Result<bool> {
        let query = "SELECT count(*) FROM pragma_table_info(?1) WHERE name = ?2";
        Ok(self.connection.query_row(query, [table, column], |row| row.get(0))?)
    }

    pub fn pragma(&self, name: &str) -> Result<i32> {
        Ok(self.connection.pragma_query_value(None, name, |row| row.get(0))?)
    }
}

/// Opens a database with everything off that would let a file run code of its own.
pub fn connect(path: &Path, flags: OpenFlags) -> rusqlite::Result<Connection> {
    let connection = Connection::open_with_flags(path, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    connection.busy_timeout(BUSY_WAIT)?;
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false)?;
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false)?;
    Ok(connection)
}

fn begin_reading(
    path: &Path,
    flags: OpenFlags,
    patience: Duration,
) -> rusqlite::Result<Connection> {
    let connection = connect(path, flags)?;
    connection.busy_timeout(patience)?;
    connection.execute_batch("PRAGMA cell_size_check = ON; BEGIN")?;
    connection.query_row("SELECT count(*) FROM sqlite_master", [], |_| Ok(()))?;
    Ok(connection)
}

/// Refuses what cannot be a whole database. Returns whether it uses a write-ahead log, in which
/// case even reading it in place would leave files beside it.
fn check_header(path: &Path) -> Result<bool> {
    const MAGIC: &[u8] = b"SQLite format 3\0";
    const HEADER_BYTES: usize = 100;

    let metadata = fs::metadata(path)?;
    ensure!(metadata.is_file(), "it is not a file");
    let length = metadata.len();
    ensure!(length <= MAX_FILE_BYTES, "it is larger than the limit of 2 GiB");
    let mut header = Vec::new();
    File::open(path)?.take(HEADER_BYTES as u64).read_to_end(&mut header)?;
    ensure!(header.iter().zip(MAGIC).all(|(a, b)| a == b), "it is not a saved world");
    ensure!(header.len() == HEADER_BYTES, "the file is cut short: it has only {length} bytes");

    let number = |bytes: &[u8]| bytes.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
    let page_bytes = match number(&header[16..18]) {
        1 => 1 << 16,
        bytes => bytes,
    };
    let expected = page_bytes * number(&header[28..32]);
    let has_log = |suffix| fs::metadata(beside(path, suffix)).is_ok_and(|log| log.len() > 0);
    // Measured again, since a game that is saving may have grown the file meanwhile.
    if !LOG_SUFFIXES.into_iter().any(has_log) && fs::metadata(path)?.len() < expected {
        bail!("the file is cut short: it has {length} of its {expected} bytes");
    }
    Ok(header[18] == 2 || has_log("-wal"))
}

/// Unlike `fs::copy`, this gives a writable copy of a read-only file.
fn copy_contents(from: &Path, to: &Path) -> Result<()> {
    let copy = || io::copy(&mut File::open(from)?.take(MAX_FILE_BYTES), &mut File::create(to)?);
    copy().with_context(|| format!("cannot copy {} to a temporary folder", from.display()))?;
    Ok(())
}

/// Makes a file's new name survive a power cut, on the systems that can sync a folder.
pub fn sync_folder_of(path: &Path) -> io::Result<()> {
    if let Some(Ok(folder)) = fs::canonicalize(path)?.parent().map(File::open) {
        folder.sync_all().ok();
    }
    Ok(())
}

/// Rewords the failures that a player can do something about.
pub fn explain(error: anyhow::Error) -> anyhow::Error {
    const FULL: &str = "the disk is full";
    const READ_ONLY: &str = "the file or its folder is read-only";

    let sqlite = error.downcast_ref().and_then(rusqlite::Error::sqlite_error_code);
    let system = error.downcast_ref().map(io::Error::kind);
    // Windows's sharing and lock violations, as backup and sync programs cause.
    let code = error.downcast_ref().and_then(io::Error::raw_os_error);
    if sqlite == Some(ErrorCode::DatabaseBusy) || cfg!(windows) && matches!(code, Some(32 | 33)) {
        return Locked.into();
    }
    let cause = match (sqlite, system) {
        (Some(ErrorCode::DiskFull), _) => FULL,
        (Some(ErrorCode::ReadOnly), _) => "the file or its folder is read-only, or has been moved",
        (Some(ErrorCode::CannotOpen), _) => "its folder is read-only, full or missing",
        (Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase), _) => "the file is damaged",
        (Some(ErrorCode::SystemIoFailure), _) => "the disk reported an error, or is full",
        (_, Some(io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded)) => FULL,
        (_, Some(io::ErrorKind::ReadOnlyFilesystem)) => READ_ONLY,
        (_, Some(io::ErrorKind::PermissionDenied)) => {
            "permission denied: the file or its folder is read-only, or someone else's"
        }
        _ => return error,
    };
    anyhow!(cause)
}
