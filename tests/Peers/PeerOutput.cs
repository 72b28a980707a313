using System.Text.Json;

namespace Peers;

/// <summary>The JSON that both peers write: each public method and field, with its types and its count of attributes.</summary>
internal sealed class PeerOutput : IDisposable
{
    private readonly Utf8JsonWriter _json = new(Console.OpenStandardOutput());

    public PeerOutput() => _json.WriteStartArray();

    public void WriteType(string name, Action writeMembers)
    {
        _json.WriteStartObject();
        _json.WriteString("name", name);
        _json.WriteStartArray("members");
        writeMembers();
        _json.WriteEndArray();
        _json.WriteEndObject();
        if (_json.BytesPending > 1 << 16)
        {
            _json.Flush();
        }
    }

    public void WriteMember(string name, string type, int attributeCount, IEnumerable<(string? Name, string Type)> parameters)
    {
        _json.WriteStartObject();
        _json.WriteString("name", name);
        _json.WriteString("type", type);
        _json.WriteNumber("attributes", attributeCount);
        _json.WriteStartArray("parameters");
        foreach ((string? parameterName, string parameterType) in parameters)
        {
            _json.WriteStartObject();
            _json.WriteString("name", parameterName);
            _json.WriteString("type", parameterType);
            _json.WriteEndObject();
        }

        _json.WriteEndArray();
        _json.WriteEndObject();
    }

    public void Dispose()
    {
        _json.WriteEndArray();
        _json.Dispose();
    }
}
