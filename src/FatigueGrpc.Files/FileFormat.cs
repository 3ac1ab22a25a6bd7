namespace FatigueGrpc.Files;

/// <summary>A kind of file.</summary>
public enum FileFormat
{
    /// <summary>CSV, or text separated by semicolons, tabs, spaces or vertical bars.</summary>
    Text,

    /// <summary>An Excel workbook.</summary>
    Xlsx,

    /// <summary>An RPC III time history.</summary>
    Rpc,

    /// <summary>Raw little-endian 32-bit floating-point numbers.</summary>
    F32,

    /// <summary>Raw little-endian 64-bit floating-point numbers.</summary>
    F64,

    /// <summary>OpenFAST's binary output, of any format id.</summary>
    Outb,

    /// <summary>An NI TDMS file.</summary>
    Tdms,

    /// <summary>A LabVIEW measurement file.</summary>
    Lvm,

    /// <summary>A MATLAB file of version 4 to 7.</summary>
    Mat,

    /// <summary>A NumPy array.</summary>
    Npy,

    /// <summary>An Apache Parquet file.</summary>
    Parquet,
}
