//! Standard output, or the file of `-o`, which is written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use parselab::Diagnostic;
use tempfile::TempPath;

use crate::console::Failure;

const BUFFER_BYTES: usize = 1 << 16;

pub(crate) struct Destination {
    path: Option<PathBuf>,
    /// The real paths of the files read, none of which may be overwritten.
    inputs: Vec<PathBuf>,
    writer: Option<BufWriter<Box<dyn Write>>>,
    /// The file being written, and the name that it takes when it is complete.
    draft: Option<(TempPath, PathBuf)>,
}

impl Destination {
    pub(crate) fn new(path: Option<PathBuf>) -> Self {
        let path = path.filter(|path| path != Path::new("-"));
        Self { path, inputs: Vec::new(), writer: None, draft: None }
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        self.path.is_none()
    }

    /// Notes that `path` is an input.
    pub(crate) fn protect(&mut self, path: &Path) {
        self.inputs.extend(fs::canonicalize(path).ok());
    }

    pub(crate) fn writer(&mut self) -> Result<&mut dyn Write, Failure> {
        let writer = match self.writer.take() {
            Some(writer) => writer,
            None => BufWriter::with_capacity(BUFFER_BYTES, self.open()?),
        };
        Ok(self.writer.insert(writer))
    }

    fn open(&mut self) -> io::Result<Box<dyn Write>> {
        let Some(path) = &self.path else { return Ok(Box::new(io::stdout())) };
        if path.extension().is_some_and(|ending| ending == "pdf" || ending == "png") {
            return Err(io::Error::other(
                "parselab writes no PDF or PNG; convert an `.svg` file, or compile a `.tex` file made with `--standalone`",
            ));
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.clone());
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            // A device or a pipe cannot be replaced, and a folder fails here with its own message.
            return Ok(Box::new(File::create(target)?));
        }
        self.check_not_input(&target)?;
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        fs::metadata(folder)?;
        let (file, draft) =
            tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?.into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        self.draft = Some((draft, target));
        Ok(Box::new(file))
    }

    fn check_not_input(&self, target: &Path) -> io::Result<()> {
        match self.inputs.iter().any(|input| input == target) {
            true => Err(io::Error::other("it is an input of this command; choose another name")),
            false => Ok(()),
        }
    }

    /// Keeps results and diagnostics in order on a terminal. An error will recur at the next write.
    pub(crate) fn flush_standard_output(&mut self) {
        if let (None, Some(writer)) = (&self.path, &mut self.writer) {
            writer.flush().ok();
        }
    }

    /// Completes the output. Without this, the file of `-o` is left as it was.
    pub(crate) fn commit(&mut self) -> io::Result<()> {
        if let Some(mut writer) = self.writer.take() {
            writer.flush()?;
        }
        if let Some((draft, target)) = self.draft.take() {
            self.check_not_input(&target)?;
            draft.persist(target).map_err(|error| error.error)?;
        }
        Ok(())
    }

    pub(crate) fn cannot_write(&self, error: &io::Error) -> Diagnostic {
        let name = self
            .path
            .as_ref()
            .map_or("the output".to_owned(), |path| format!("`{}`", path.display()));
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
            _ => crate::input::cause(error),
        };
        Diagnostic::error("unwritable-file", format!("cannot write {name}: {cause}"))
    }
}
