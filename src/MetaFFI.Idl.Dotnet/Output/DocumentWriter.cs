using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Output;

/// <summary>Writes a document as JSON, making and writing its classes on several threads. The bytes do not depend on how many.</summary>
internal sealed class DocumentWriter(Stream output, Workers workers)
{
    private const int ClassesPerBatch = 16;

    private static readonly JsonWriterOptions Options = new() { Encoder = MinimalJsonEncoder.Instance, SkipValidation = true };

    private readonly ChunkWriter _chunks = new(bytes => output.Write(bytes));
    private readonly ConcurrentQueue<EntityWriter> _idleWriters = new();

    public void Write(IdlDocument document)
    {
        var json = new Utf8JsonWriter(_chunks, Options);
        var entities = new EntityWriter(json);
        IdlSource source = document.Source;
        json.WriteStartObject();
        json.WriteString("idl_source"u8, source.Name);
        json.WriteString("idl_extension"u8, source.Extension);
        json.WriteString("idl_filename_with_extension"u8, source.Name + source.Extension);
        json.WriteString("idl_full_path"u8, source.FullPath);
        json.WriteString("metaffi_guest_lib"u8, source.GuestLibrary);
        json.WriteString("target_language"u8, "dotnet"u8);
        json.WriteStartArray("modules"u8);

        // The threads share out whichever is the large list: the classes or, where there are none, the modules.
        if (document.Modules.All(module => module.Classes.Count == 0))
        {
            WriteItems(entities, document.Modules, 1, WriteModule);
        }
        else
        {
            foreach (IdlModule module in document.Modules)
            {
                WriteModule(entities, module);
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        _chunks.Flush();
    }

    private void WriteModule(EntityWriter entities, IdlModule module)
    {
        Utf8JsonWriter json = entities.Json;
        json.WriteStartObject();
        json.WriteString(JsonNames.Name, module.Name);
        json.WriteString(JsonNames.Comment, module.Comment);
        entities.WriteFunctions("functions"u8, module.Functions, asMethods: false);
        json.WriteStartArray("classes"u8);
        WriteItems(entities, module.Classes, ClassesPerBatch, (writer, @class) => writer.WriteClass(@class));
        json.WriteEndArray();
        entities.WriteFields("globals"u8, module.Globals, inClass: false);

        IdlModuleSummary summary = module.Summary.Value;
        json.WriteStartArray("external_resources"u8);
        foreach (string resource in summary.ExternalResources)
        {
            json.WriteStringValue(resource);
        }

        json.WriteEndArray();
        EntityWriter.WriteTags(json, summary.Tags);
        json.WriteEndObject();
    }

    private void WriteItems<T>(EntityWriter entities, IReadOnlyList<T> items, int batchSize, Action<EntityWriter, T> writeItem)
    {
        int batches = (items.Count + batchSize - 1) / batchSize;
        if (workers.IsAlone || batches <= 1)
        {
            foreach (T item in items)
            {
                writeItem(entities, item);
            }

            return;
        }

        entities.Json.Flush();
        _chunks.Flush();
        OrderedOutput.Write(output, batches, workers, (batch, destination) =>
        {
            // Without validation the writer puts commas between top-level values, which leaves only the one before the batch.
            destination.Write(batch == 0 ? [] : ","u8);
            EntityWriter writer = _idleWriters.TryDequeue(out EntityWriter? idle)
                ? idle
                : new EntityWriter(new Utf8JsonWriter(destination, Options));
            writer.Json.Reset(destination);
            for (int index = batch * batchSize; index < Math.Min(items.Count, (batch + 1) * batchSize); index++)
            {
                writeItem(writer, items[index]);
            }

            writer.Json.Flush();
            _idleWriters.Enqueue(writer);
        });
    }
}
