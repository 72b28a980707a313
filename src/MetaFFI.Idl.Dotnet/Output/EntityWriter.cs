using System.Text.Json;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Output;

/// <summary>Writes classes, functions and fields in the shape of MetaFFI's schema.</summary>
internal sealed class EntityWriter(Utf8JsonWriter json)
{
    // Every member repeats its class's name and instance parameter, so the last of each is kept as JSON.
    private readonly RepeatedJson<string> _assembly = new((writer, text) => writer.WriteStringValue(text));
    private readonly RepeatedJson<string> _class = new((writer, text) => writer.WriteStringValue(text));
    private readonly RepeatedJson<IdlArgument> _instance = new(WriteArgument);

    public Utf8JsonWriter Json => json;

    public void WriteClass(IdlClass @class)
    {
        json.WriteStartObject();
        WriteHeader(@class.Name, @class.Comment, @class.Tags, @class.Path);
        WriteFunctions("constructors"u8, @class.Constructors, asMethods: false);
        json.WritePropertyName(JsonNames.Release);
        WriteFunction(@class.Release, asMethod: true);
        WriteFunctions("methods"u8, @class.Methods, asMethods: true);
        WriteFields("fields"u8, @class.Fields, inClass: true);
        json.WriteEndObject();
    }

    public void WriteFunctions(ReadOnlySpan<byte> key, IEnumerable<IdlFunction> functions, bool asMethods)
    {
        json.WriteStartArray(key);
        foreach (IdlFunction function in functions)
        {
            WriteFunction(function, asMethods);
        }

        json.WriteEndArray();
    }

    public void WriteFields(ReadOnlySpan<byte> key, IEnumerable<IdlField> fields, bool inClass)
    {
        json.WriteStartArray(key);
        foreach (IdlField field in fields)
        {
            json.WriteStartObject();
            WriteArgumentProperties(json, field.Value);
            json.WritePropertyName(JsonNames.Getter);
            WriteFunction(field.Getter, inClass);
            json.WritePropertyName(JsonNames.Setter);
            WriteFunction(field.Setter, inClass);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteTags(Utf8JsonWriter json, Tags tags)
    {
        json.WriteStartObject(JsonNames.Tags);
        WriteEachTag(json, tags);
        json.WriteEndObject();
    }

    private static void WriteEachTag(Utf8JsonWriter json, Tags tags)
    {
        if (tags.Earlier is not null)
        {
            WriteEachTag(json, tags.Earlier);
            json.WriteString(JsonNames.Of(tags.Key), tags.Value);
        }
    }

    private void WriteFunction(IdlFunction? function, bool asMethod)
    {
        if (function is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        WriteHeader(function.Name, function.Comment, function.Tags, function.Path);
        WriteArguments(JsonNames.Parameters, function.Parameters);
        WriteArguments(JsonNames.ReturnValues, function.ReturnValues);
        json.WriteNumber(JsonNames.OverloadIndex, function.OverloadIndex);
        if (asMethod)
        {
            json.WriteBoolean(JsonNames.InstanceRequired, function.Path.InstanceRequired);
        }

        json.WriteEndObject();
    }

    private void WriteHeader(string name, string comment, Tags tags, EntityPath path)
    {
        json.WriteString(JsonNames.Name, name);
        json.WriteString(JsonNames.Comment, comment);
        WriteTags(json, tags);
        WritePath(path);
    }

    private void WritePath(EntityPath path)
    {
        json.WriteStartObject(JsonNames.EntityPath);
        json.WritePropertyName(JsonNames.Assembly);
        _assembly.Write(json, path.Assembly);
        json.WritePropertyName(JsonNames.Class);
        _class.Write(json, path.Class);
        switch (path.Kind)
        {
            case EntityKind.Release:
                json.WriteString(JsonNames.Release, JsonNames.True);
                break;
            case EntityKind.Callable:
                json.WriteString(JsonNames.Callable, path.Member);
                break;
            case not EntityKind.Class:
                json.WriteString(
                    path.Kind is EntityKind.FieldGetter or EntityKind.FieldSetter ? JsonNames.Field : JsonNames.Property, path.Member);
                json.WriteString(
                    path.Kind is EntityKind.FieldGetter or EntityKind.PropertyGetter ? JsonNames.Getter : JsonNames.Setter, JsonNames.True);
                break;
        }

        if (path.Signature is not null)
        {
            json.WriteString(JsonNames.Signature, path.Signature);
        }

        if (path.InstanceRequired)
        {
            json.WriteString(JsonNames.InstanceRequired, JsonNames.True);
        }

        json.WriteEndObject();
    }

    private void WriteArguments(JsonEncodedText key, IdlArgument[] arguments)
    {
        json.WriteStartArray(key);
        foreach (IdlArgument argument in arguments)
        {
            if (argument.Name == IdlArgument.Instance)
            {
                _instance.Write(json, argument);
            }
            else
            {
                WriteArgument(json, argument);
            }
        }

        json.WriteEndArray();
    }

    private static void WriteArgument(Utf8JsonWriter json, IdlArgument argument)
    {
        json.WriteStartObject();
        WriteArgumentProperties(json, argument);
        json.WriteEndObject();
    }

    private static void WriteArgumentProperties(Utf8JsonWriter json, IdlArgument argument)
    {
        json.WriteString(JsonNames.Name, argument.Name);
        json.WriteString(JsonNames.Type, JsonNames.Of(argument.Type));
        json.WriteString(JsonNames.TypeAlias, argument.Type.Alias);
        if (argument is { Comment: "", Tags.Earlier: null, Type.Dimensions: 0, IsOptional: false })
        {
            // Most arguments end so, and one copy is several times quicker than four properties.
            json.WritePropertyName(JsonNames.Comment);
            json.WriteRawValue("\"\",\"tags\":{},\"dimensions\":0,\"is_optional\":false"u8, skipInputValidation: true);
            return;
        }

        json.WriteString(JsonNames.Comment, argument.Comment);
        WriteTags(json, argument.Tags);
        json.WriteNumber(JsonNames.Dimensions, argument.Type.Dimensions);
        json.WriteBoolean(JsonNames.IsOptional, argument.IsOptional);
    }
}
