using System.Text;
using FatigueGrpc.Files.Signals.Mat;

namespace FatigueGrpc.Files.Signals;

/// <summary>Recognises a file's format by its first bytes, and refuses by name the well-known formats that are not read.</summary>
internal static class FileSignatures
{
    private const string ToParquet = "Export the channels as CSV or Parquet";
    private const string Mdf = "Convert it with the Python package asammdf: MDF(\"in.mf4\").to_dataframe().to_parquet(\"out.parquet\")";
    private const string Mat = "In MATLAB, load it and save it again with: save('out.mat', '-v7')";
    private const string Ods = "Save it as .xlsx or CSV, for example with: soffice --headless --convert-to xlsx FILE";

    // Each character of a signature stands for one byte.
    private static readonly (string Start, string Kind, string Remedy)[] NotRead =
    [
        ("MATLAB 7.3 MAT", "a MATLAB 7.3 file, which is HDF5 inside", Mat),
        ("MATLAB 7.0 MAT", "a MATLAB 7.3 file, which is HDF5 inside", Mat),
        ("\u0089HDF\r\n", "an HDF5 or NetCDF-4 file", "Read the channel with h5py or xarray, and save it with numpy.save or as Parquet"),
        ("CDF\u0001", "a NetCDF file", "Convert it with xarray: open_dataset(\"in.nc\").to_dataframe().to_parquet(\"out.parquet\")"),
        ("CDF\u0002", "a NetCDF file", "Convert it with xarray: open_dataset(\"in.nc\").to_dataframe().to_parquet(\"out.parquet\")"),
        ("MDF     ", "an ASAM MDF file", Mdf),
        ("UnFinMF ", "an unfinished ASAM MDF file", Mdf),
        ("TDSh", "the index of a TDMS file, and holds no samples", "Give the .tdms file beside it"),
        ("ARROW1\0", "an Arrow or Feather file", "Convert it with pandas: read_feather(\"in\").to_parquet(\"out.parquet\")"),
        ("Octave-1-", "in Octave's own binary format", "In Octave, load it and save it again with: save -v7 out.mat"),
        ("SQLite format 3\0", "an SQLite database", "Export the table with: sqlite3 -header -csv FILE 'select * from TABLE'"),
        ("|CF,", "an imc FAMOS file", "Export the channels from FAMOS as CSV or as a MATLAB file"),
        ("MULTI_STREAM_FILE", "a Dewesoft file", "Export the channels from DewesoftX as TDMS, RPC III or CSV"),
        ("\u001F\u008B\u0008", "compressed with gzip", "Unpack it with gunzip, or pipe it in: gunzip -c FILE | fatigue count -"),
        ("\u00FD7zXZ\0", "compressed with xz", "Unpack it with unxz"),
        ("7z\u00BC\u00AF", "a 7-Zip archive", "Unpack it"),
        ("\u0080\u0004\u0095", "a Python pickle", $"{ToParquet}, or with numpy.save"),
        ("\u0080\u0005\u0095", "a Python pickle", $"{ToParquet}, or with numpy.save"),
        ("%PDF-", "a PDF document", "Copy its table into a CSV file or a workbook"),
    ];

    public static FileFormat Find(InputFile file, string extension)
    {
        var start = Encoding.Latin1.GetString(file.Peek(128));
        if (Refusal(start, extension) is var (kind, remedy))
        {
            throw new BadInputException($"{file.Name} is {kind}. That format cannot be read. {remedy}.");
        }

        var isBinary = start.AsSpan().ContainsAnyInRange('\0', '\b');
        return start switch
        {
            _ when Has(start, "PK\u0003\u0004") || Has(start, "\u00D0\u00CF\u0011\u00E0") => FileFormat.Xlsx,
            { Length: >= 40 } when start[..32].TrimEnd(' ', '\0') == "FORMAT" => FileFormat.Rpc,
            _ when Has(start, "TDSm") && isBinary => FileFormat.Tdms,
            _ when Has(start.TrimStart('\u00EF', '\u00BB', '\u00BF'), "LabVIEW Measurement") => FileFormat.Lvm,
            _ when Has(start, "\u0093NUMPY") => FileFormat.Npy,
            _ when Has(start, "PAR1\u0015") => FileFormat.Parquet,
            _ when isBinary && MatRecording.IsMat(file) => FileFormat.Mat,
            _ when isBinary && OutbRecording.IsOutb(file) => FileFormat.Outb,

            // The name of a damaged file still says which reader can tell what is wrong with it.
            _ => (extension, isBinary) switch
            {
                (".rsp" or ".rpc", _) => FileFormat.Rpc,
                (".outb", true) => FileFormat.Outb,
                (".tdms", true) => FileFormat.Tdms,
                (".mat", true) => FileFormat.Mat,
                (".npy", true) => FileFormat.Npy,
                (".parquet", true) => FileFormat.Parquet,
                _ => FileFormat.Text,
            },
        };
    }

    private static bool Has(string start, string signature) => start.StartsWith(signature, StringComparison.Ordinal);

    private static (string Kind, string Remedy)? Refusal(string start, string extension)
    {
        var isZip = Has(start, "PK\u0003\u0004");
        return Array.Find(NotRead, known => Has(start, known.Start)) switch
        {
            { Start: not null } known => (known.Kind, known.Remedy),
            _ when isZip && (extension == ".ods" || start.Contains("opendocument.spreadsheet", StringComparison.Ordinal)) =>
                ("an OpenDocument spreadsheet (.ods)", Ods),
            _ when isZip && (extension == ".npz" || start.Contains(".npy", StringComparison.Ordinal)) =>
                ("a NumPy .npz archive", "Unpack it with unzip, and give one of the .npy files in it"),
            _ when Has(start, "RIFF") && start.Contains("WAVE", StringComparison.Ordinal) =>
                ("a WAV sound file", "Read it with scipy.io.wavfile.read, and save the samples with numpy.save"),
            _ when Has(start, "    -1") && extension is ".uff" or ".unv" =>
                ("a Universal File (UFF)", $"{ToParquet}, for example with the Python package pyuff"),
            _ => null,
        };
    }
}
