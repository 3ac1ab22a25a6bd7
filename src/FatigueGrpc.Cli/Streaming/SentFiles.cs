using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>
/// The latest files that this account has sent to one specimen, kept on this machine. The server knows only a checksum of the load,
/// which shows neither its times nor that a file holds a part of it. Resuming never depends on this list.
/// </summary>
internal sealed partial class SentFiles
{
    private const int MostFiles = 100;

    private readonly List<SentFile> files;
    private readonly StreamNotes notes;
    private readonly string path;

    public SentFiles(Specimen specimen, StreamNotes notes)
    {
        // The time tells a specimen from another of the same id, on another server or after a deletion.
        var key = SHA256.HashData(Encoding.UTF8.GetBytes($"{specimen.CreateTime} {specimen.Id}"));
        var home = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        (this.notes, path) = (notes, Path.Combine(home, "fatigue", "sent", $"{Convert.ToHexStringLower(key, 0, 16)}.json"));
        files = Read(path).FindAll(file => file.Start < LoadMark.Of(specimen.Progress).Position);
    }

    public IReadOnlyList<SentFile> All => files;

    /// <summary>The file that the load ends with, and as much of it as arrived. Null if other load has come after it.</summary>
    public SentFile? Last(LoadMark partStart, LoadMark end) =>
        files is [.., var last] && partStart.Position <= last.Start && (last.IsOpen || end.Position <= last.Start + last.Length)
            ? last with { Length = end.Position - last.Start }
            : null;

    public void Record(SentFile file)
    {
        files.RemoveAll(other => other.Start >= file.Start);
        files.Add(file);
        files.RemoveRange(0, Math.Max(0, files.Count - MostFiles));
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllBytes($"{path}.new", JsonSerializer.SerializeToUtf8Bytes(files, Form.Default.ListSentFile));
            File.Move($"{path}.new", path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            notes.Warn($"The list of sent files cannot be written in {Path.GetDirectoryName(path)}, so a later run cannot check its file "
                + "against this one. Make that folder writable, or set XDG_DATA_HOME.");
        }
    }

    private static List<SentFile> Read(string path)
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize(File.ReadAllBytes(path), Form.Default.ListSentFile) ?? [] : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return [];
        }
    }

    [JsonSerializable(typeof(List<SentFile>))]
    private sealed partial class Form : JsonSerializerContext;
}
