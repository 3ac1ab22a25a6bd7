using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>What a MATERIAL argument's file held: a material, or else the tests to fit one to.</summary>
internal sealed record MaterialInput(Material? Material, TestFile? Tests)
{
    public static MaterialInput Read(string path, ReadOptions options)
    {
        using var file = InputFile.Open(path, options);
        return JsonFile.Is(file) ? new(JsonFile.Read<Material>(file, options), null) : new(null, TestTable.Read(file, options));
    }
}
