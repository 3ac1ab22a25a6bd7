using Microsoft.Win32.SafeHandles;

namespace FatigueGrpc.Files.Signals;

/// <summary>
/// The files that a logger writes under one name, in their order. A timer opens each as soon as it appears,
/// so that none is missed while an earlier one cannot be sent.
/// </summary>
internal sealed class GrowingSeries : IDisposable
{
    private static readonly TimeSpan LongPause = TimeSpan.FromSeconds(5);

    private readonly Lock _turn = new();
    private readonly List<GrowingFile> _files;
    private readonly Action<string> _tell;
    private readonly Timer _timer;
    private DateTime _lastLook = DateTime.UtcNow;
    private bool _hasToldOfCopy;

    /// <param name="first">The file that has the name now. It is disposed with this.</param>
    /// <param name="tell">Receives each event, on any thread.</param>
    public GrowingSeries(GrowingFile first, Action<string> tell)
    {
        (_files, _tell) = ([first], tell);
        _timer = new(_ => Look(), null, GrowingFile.PollInterval, GrowingFile.PollInterval);
    }

    /// <summary>The file whose turn it is, and those that wait for theirs.</summary>
    public GrowingFile[] Files
    {
        get
        {
            lock (_turn)
            {
                return [.. _files];
            }
        }
    }

    /// <summary>Closes the first file. There must be another.</summary>
    public void MoveNext()
    {
        lock (_turn)
        {
            _files[0].Dispose();
            _files.RemoveAt(0);
        }
    }

    public void Dispose()
    {
        lock (_turn)
        {
            _timer.Dispose();
            _files.ForEach(file => file.Dispose());
            _files.Clear();
        }
    }

    private static string WithoutDigits(string name) => string.Concat(name.Where(letter => !char.IsAsciiDigit(letter)));

    private void Look()
    {
        lock (_turn)
        {
            SafeFileHandle? named = null;
            try
            {
                if (_files is [.., var newest] && newest.IsOtherThan(named = GrowingFile.OpenHandle(newest.Name)))
                {
                    Take(newest, named);
                    named = null;
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Between the two steps of a rotation there is no file of that name.
            }
            finally
            {
                named?.Dispose();
                _lastLook = DateTime.UtcNow;
            }
        }
    }

    private void Take(GrowingFile newest, SafeFileHandle named)
    {
        var path = newest.Name;
        var before = newest.Stamp;
        var others = Neighbours(path);
        var after = newest.Stamp;
        var renamed = others.Find(other => other.Length >= before.Length && other.Length <= after.Length
            && other.LastWriteTimeUtc >= before.Written && other.LastWriteTimeUtc <= after.Written);
        if (renamed is null && newest.TryGoOnIn(named))
        {
            if (!_hasToldOfCopy)
            {
                _hasToldOfCopy = true;
                _tell($"warning: {path} was replaced by a file that begins with the same content. It is taken as a new copy of the same "
                    + "record, so only what it has gained is sent.");
            }

            return;
        }

        // A logger numbers or dates the files that it has finished.
        var stem = Path.GetFileNameWithoutExtension(path);
        var missed = others.FindAll(other => renamed is not null && other.LastWriteTimeUtc > after.Written
            && other.Name.StartsWith(stem, StringComparison.Ordinal) && WithoutDigits(other.Name) == WithoutDigits(renamed.Name));
        _files.Add(newest.Successor(named, followsRename: renamed is not null));
        _tell($"Another file has taken the name {path}. Files that wait to be sent: {_files.Count - 1}.");
        if (missed.Count > 0)
        {
            _tell($"warning: {path} was rotated more than once before it could be opened, so the load in "
                + $"{Wording.List(missed.Select(other => other.Name).Order())} is probably missing. If so, send it with --append later.");
        }
        else if (renamed is null && DateTime.UtcNow - _lastLook is var pause && pause > LongPause)
        {
            _tell($"warning: {path} was replaced while this command was paused for {pause.TotalSeconds:F0} s. "
                + "If it was replaced more than once, the load in between is missing.");
        }
    }

    private static List<FileInfo> Neighbours(string path)
    {
        try
        {
            var file = new FileInfo(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path);
            return [.. file.Directory!.EnumerateFiles().Where(other => other.Name != file.Name && other.Exists)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
