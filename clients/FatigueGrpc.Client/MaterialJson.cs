using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Client;

/// <summary>Reads and writes material files: a <see cref="Material"/> as proto3 JSON.</summary>
public static class MaterialJson
{
    private static readonly JsonFormatter Formatter = new(JsonFormatter.Settings.Default.WithIndentation());

    /// <summary>Reads a material file.</summary>
    /// <exception cref="FormatException">It is not a material. A misspelt field is named.</exception>
    public static Material Load(string path) => Parse(File.ReadAllText(path));

    /// <summary>Reads a material from JSON text.</summary>
    /// <exception cref="FormatException">It is not a material. A misspelt field is named.</exception>
    public static Material Parse(string json)
    {
        try
        {
            return Material.Parser.ParseJson(json);
        }
        catch (IOException error) when (error is InvalidJsonException or InvalidProtocolBufferException)
        {
            throw new FormatException($"This is not a material: {error.Message}", error);
        }
    }

    /// <summary>Writes a material file.</summary>
    public static void Save(Material material, string path) => File.WriteAllText(path, Format(material) + "\n");

    /// <summary>The material as indented JSON.</summary>
    public static string Format(Material material) => Formatter.Format(material);
}
