using System.Text.Json;
using MetaFFI.Idl.Dotnet.Output;

namespace MetaFFI.Idl.Dotnet.Cli.Extract;

internal static class IndentedJson
{
    /// <summary>Writes a document again for people, with a line break at its end.</summary>
    public static void Write(ReadOnlySpan<byte> compact, Stream output)
    {
        var reader = new Utf8JsonReader(compact);
        using var document = JsonDocument.ParseValue(ref reader);
        var chunks = new ChunkWriter(bytes => output.Write(bytes));
        using (
            var json = new Utf8JsonWriter(
                chunks, new JsonWriterOptions { Encoder = MinimalJsonEncoder.Instance, Indented = true, NewLine = "\n" }))
        {
            document.WriteTo(json);
        }

        chunks.Flush();
        output.Write("\n"u8);
    }
}
