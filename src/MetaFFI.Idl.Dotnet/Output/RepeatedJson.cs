using System.Buffers;
using System.Text.Json;

namespace MetaFFI.Idl.Dotnet.Output;

/// <summary>Writes a value, and copies its JSON for as long as the very same object comes again.</summary>
internal sealed class RepeatedJson<T>(Action<Utf8JsonWriter, T> write)
    where T : class
{
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private Utf8JsonWriter? _writer;
    private T? _last;

    public void Write(Utf8JsonWriter json, T value)
    {
        if (!ReferenceEquals(value, _last))
        {
            _bytes.ResetWrittenCount();
            (_writer ??= new Utf8JsonWriter(_bytes, json.Options)).Reset();
            write(_writer, value);
            _writer.Flush();
            _last = value;
        }

        json.WriteRawValue(_bytes.WrittenSpan, skipInputValidation: true);
    }
}
