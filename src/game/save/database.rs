//! Opens SQLite files safely, and says in plain words why an operation failed.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags};
use tempfile::TempDir;

/// A whole save is held in memory, compressed. This limit leaves room for about 400,000 chunks.
const MAX_FILE_BYTES: u64 = 2 * 1024 * 1024 * 1024;
/// The size limit for one JSON value, or for the thumbnail.
pub const MAX_VALUE_BYTES: usize = 32 * 1024 * 1024;
/// The longest time that a reader and the writer wait for each other.
pub const BUSY_WAIT: Duration = Duration::from_secs(2);
/// The suffixes of the files in which SQLite keeps changes that the main file does not reflect yet.
pub const LOG_SUFFIXES: [&str; 2] = ["-wal", "-journal"];

/// The error for a file on which another program holds a lock.
#[derive(Debug)]
pub struct Locked;

impl fmt::Display for Locked {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("another program is using the file")
    }
}

impl std::error::Error for Locked {}

/// Returns `path` with `suffix` added to its file name.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// One consistent view of a database. Reading through it changes nothing in the database's folder.
pub struct Reader {
    pub connection: Connection,
    /// The folder of a temporary copy. It is declared after the connection, so that it is removed
    /// only once the connection has closed.
    _copy: Option<TempDir>,
}

impl Reader {
    /// Waits at most `timeout` for a program that is writing.
    pub fn open(path: &Path, timeout: Duration) -> Result<Self> {
        // SQLite looks for its logs beside the real file, not beside a link to it.
        let path = &fs::canonicalize(path)?;
        // Reading a database that has a write-ahead log in place would leave files beside it.
        if check_header(path)? == Journal::WriteAhead {
            return Self::of_copy(path);
        }
        match begin_reading(path, OpenFlags::SQLITE_OPEN_READ_ONLY, timeout) {
            Ok(connection) => Ok(Self { connection, _copy: None }),
            // A crash left a journal. Rolling that back takes a write, so it is done on a copy.
            Err(error) if error.sqlite_error_code() == Some(ErrorCode::ReadOnly) => {
                Self::of_copy(path)
            }
            Err(error) => Err(error.into()),
        }
    }

    /// Reads a temporary copy of the file, which ignores any lock. The copy may be inconsistent if
    /// a program is writing at that moment.
    pub fn of_copy(path: &Path) -> Result<Self> {
        let path = &fs::canonicalize(path)?;
        let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
        let copy = folder.path().join("world");
        copy_contents(path, &copy)?;
        for suffix in LOG_SUFFIXES.into_iter().filter(|suffix| with_suffix(path, suffix).is_file())
        {
            copy_contents(&with_suffix(path, suffix), &with_suffix(&copy, suffix))?;
        }
        let connection = begin_reading(&copy, OpenFlags::SQLITE_OPEN_READ_WRITE, BUSY_WAIT)?;
        Ok(Self { connection, _copy: Some(folder) })
    }

    /// Fails if SQLite's own structure is damaged, since rows could then go missing unnoticed.
    pub fn verify(&self) -> Result<()> {
        // The `1` stops the check at the first error.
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

/// Opens a database with views and triggers disabled, since they would let a file run code of its
/// own.
pub fn connect(path: &Path, flags: OpenFlags) -> rusqlite::Result<Connection> {
    let connection = Connection::open_with_flags(path, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    connection.busy_timeout(BUSY_WAIT)?;
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false)?;
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false)?;
    Ok(connection)
}

fn begin_reading(path: &Path, flags: OpenFlags, timeout: Duration) -> rusqlite::Result<Connection> {
    let connection = connect(path, flags)?;
    connection.busy_timeout(timeout)?;
    // `cell_size_check` makes SQLite check each page as it is read, which finds damage early.
    connection.execute_batch("PRAGMA cell_size_check = ON; BEGIN")?;
    // A transaction takes its lock only when it first reads.
    connection.query_row("SELECT count(*) FROM sqlite_master", [], |_| Ok(()))?;
    Ok(connection)
}

/// The way in which a database keeps unfinished changes.
#[derive(PartialEq)]
enum Journal {
    Rollback,
    WriteAhead,
}

/// Fails if the file cannot be a whole database, and otherwise returns the kind of journal it uses.
fn check_header(path: &Path) -> Result<Journal> {
    const MAGIC: &[u8] = b"SQLite format 3\0";
    const HEADER_BYTES: usize = 100;
    // These are the places of three big-endian fields in SQLite's file header.
    const PAGE_SIZE: Range<usize> = 16..18;
    const WRITE_VERSION: usize = 18;
    const PAGE_COUNT: Range<usize> = 28..32;
    /// A database with a write-ahead log has this write version.
    const WRITE_AHEAD_VERSION: u8 = 2;

    let metadata = fs::metadata(path)?;
    ensure!(metadata.is_file(), "it is not a file");
    let length = metadata.len();
    ensure!(length <= MAX_FILE_BYTES, "it is larger than the limit of 2 GiB");
    let mut header = Vec::new();
    File::open(path)?.take(HEADER_BYTES as u64).read_to_end(&mut header)?;
    let starts_like_database = header.iter().zip(MAGIC).all(|(byte, expected)| byte == expected);
    ensure!(starts_like_database, "it is not a saved world");
    ensure!(header.len() == HEADER_BYTES, "the file is cut short: it has only {length} bytes");

    let page_bytes = match u16::from_be_bytes(header[PAGE_SIZE].try_into()?) {
        // The largest page size does not fit in the field, and is stored as 1.
        1 => 65_536,
        bytes => u64::from(bytes),
    };
    let page_count = u32::from_be_bytes(header[PAGE_COUNT].try_into()?);
    let expected = page_bytes * u64::from(page_count);
    let has_log = |suffix| fs::metadata(with_suffix(path, suffix)).is_ok_and(|log| log.len() > 0);
    // A file with a log beside it may be short without harm, since SQLite repairs it from the log.
    // The length is measured again, since a game that is saving may have grown the file meanwhile.
    if !LOG_SUFFIXES.into_iter().any(has_log) && fs::metadata(path)?.len() < expected {
        bail!("the file is cut short: it has {length} of its {expected} bytes");
    }
    let is_write_ahead = header[WRITE_VERSION] == WRITE_AHEAD_VERSION || has_log("-wal");
    Ok(if is_write_ahead { Journal::WriteAhead } else { Journal::Rollback })
}

/// Copies a file. Unlike `fs::copy`, it gives a writable copy of a read-only file.
fn copy_contents(from: &Path, to: &Path) -> Result<()> {
    let copy = || io::copy(&mut File::open(from)?.take(MAX_FILE_BYTES), &mut File::create(to)?);
    copy().with_context(|| format!("cannot copy {} to a temporary folder", from.display()))?;
    Ok(())
}

/// Makes a file's new name survive a power cut, on the systems that can sync a folder.
pub fn sync_folder_of(path: &Path) -> io::Result<()> {
    if let Some(folder) = fs::canonicalize(path)?.parent()
        && let Ok(folder) = File::open(folder)
    {
        folder.sync_all().ok();
    }
    Ok(())
}

/// Rewords the failures that a player can do something about.
pub fn reword_error(error: anyhow::Error) -> anyhow::Error {
    const FULL: &str = "the disk is full";
    const READ_ONLY: &str = "the file or its folder is read-only";
    // Windows gives these codes while a backup or sync program has the file open.
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;

    let sqlite = error.downcast_ref().and_then(rusqlite::Error::sqlite_error_code);
    let system = error.downcast_ref().map(io::Error::kind);
    let os_code = error.downcast_ref().and_then(io::Error::raw_os_error);
    let is_locked_on_windows =
        cfg!(windows) && matches!(os_code, Some(SHARING_VIOLATION | LOCK_VIOLATION));
    if sqlite == Some(ErrorCode::DatabaseBusy) || is_locked_on_windows {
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
