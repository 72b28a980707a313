using System.Buffers;
using System.Text.Json;
using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Model;

/// <summary>Writes a document as JSON, making and writing its classes on several threads. The bytes do not depend on how many.</summary>
internal sealed class DocumentWriter
{
    private const int ClassesPerBatch = 16;

    private readonly Stream _output;
    private readonly int _threadCount;
    private readonly JsonWriterOptions _options;

    private DocumentWriter(Stream output, int threadCount, bool indent)
    {
        _output = output;

        // Indentation depends on what came before, so it cannot be written in pieces.
        _threadCount = indent ? 1 : threadCount;
        _options = new JsonWriterOptions { Encoder = MinimalJsonEncoder.Instance, SkipValidation = true, Indented = indent, NewLine = "\n" };
    }

    public static void Write(IdlDocument document, Stream output, int threadCount, bool indent) =>
        new DocumentWriter(output, threadCount, indent).Write(document);

    private void Write(IdlDocument document)
    {
        var chunks = new ChunkWriter(bytes => _output.Write(bytes));
        var json = new Utf8JsonWriter(chunks, _options);
        IdlSource source = document.Source;
        json.WriteStartObject();
        json.WriteString("idl_source"u8, source.Name);
        json.WriteString("idl_extension"u8, source.Extension);
        json.WriteString("idl_filename_with_extension"u8, source.Name + source.Extension);
        json.WriteString("idl_full_path"u8, source.FullPath);
        json.WriteString("metaffi_guest_lib"u8, source.GuestLibrary);
        json.WriteString("target_language"u8, "dotnet"u8);
        json.WriteStartArray("modules"u8);

        // The threads share out whichever is the large list: the classes, or in the flat layout the modules.
        IReadOnlyList<IdlModule> modules = document.Modules;
        if (!document.IsFlat)
        {
            foreach (IdlModule module in modules)
            {
                WriteModule(json, module, () => WriteItems(json, chunks, module.Classes, ClassesPerBatch, (writer, entry) => writer.WriteClass(entry.Build())));
            }
        }
        else
        {
            WriteItems(json, chunks, modules, 1, (writer, module) => WriteModule(writer, module, writeClasses: null));
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        chunks.Flush();
    }

    private static void WriteModule(Utf8JsonWriter json, IdlModule module, Action? writeClasses)
    {
        json.WriteStartObject();
        json.WriteString(JsonNames.Name, module.Name);
        json.WriteString(JsonNames.Comment, module.Comment);
        json.WriteFunctions("functions"u8, module.Functions, asMethods: false);
        json.WriteStartArray("classes"u8);
        writeClasses?.Invoke();
        json.WriteEndArray();
        json.WriteFields("globals"u8, module.Globals, inClass: false);

        IdlModuleSummary summary = module.Summarize();
        json.WriteStartArray("external_resources"u8);
        foreach (string resource in summary.ExternalResources)
        {
            json.WriteStringValue(resource);
        }

        json.WriteEndArray();
        json.WriteTags(summary.Tags);
        json.WriteEndObject();
    }

    private void WriteItems<T>(Utf8JsonWriter json, ChunkWriter chunks, IReadOnlyList<T> items, int batchSize, Action<Utf8JsonWriter, T> writeItem)
    {
        int batches = (items.Count + batchSize - 1) / batchSize;
        if (_threadCount == 1 || batches <= 1)
        {
            foreach (T item in items)
            {
                writeItem(json, item);
            }

            return;
        }

        json.Flush();
        chunks.Flush();
        OrderedOutput.Write(_output, batches, _threadCount, (batch, destination) =>
        {
            // Without validation the writer puts commas between top-level values, which leaves only the one before the batch.
            destination.Write(batch == 0 ? [] : ","u8);
            var writer = new Utf8JsonWriter(destination, _options);
            foreach (int index in Enumerable.Range(batch * batchSize, Math.Min(batchSize, items.Count - (batch * batchSize))))
            {
                writeItem(writer, items[index]);
            }

            writer.Flush();
        });
    }
}
