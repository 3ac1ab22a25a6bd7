namespace FatigueGrpc.Cli.Files;

internal enum FileFormat
{
    Text,
    Xlsx,
    Rpc,
    F32,
    F64,
}
