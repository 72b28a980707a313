using System.Text.Json;

namespace MetaFFI.Idl.Dotnet.Model;

/// <summary>Writes classes, functions and fields in the shape of MetaFFI's schema.</summary>
internal static class EntityJson
{
    public static void WriteClass(this Utf8JsonWriter json, IdlClass @class)
    {
        json.WriteStartObject();
        json.WriteHeader(@class.Name, @class.Comment, @class.Tags, @class.Path);
        json.WriteFunctions("constructors"u8, @class.Constructors, asMethods: false);
        json.WritePropertyName(JsonNames.Release);
        json.WriteFunction(@class.Release, asMethod: true);
        json.WriteFunctions("methods"u8, @class.Methods, asMethods: true);
        json.WriteFields("fields"u8, @class.Fields, inClass: true);
        json.WriteEndObject();
    }

    public static void WriteFunctions(this Utf8JsonWriter json, ReadOnlySpan<byte> key, IReadOnlyList<IdlFunction> functions, bool asMethods)
    {
        json.WriteStartArray(key);
        for (int i = 0; i < functions.Count; i++)
        {
            json.WriteFunction(functions[i], asMethods);
        }

        json.WriteEndArray();
    }

    public static void WriteFields(this Utf8JsonWriter json, ReadOnlySpan<byte> key, IReadOnlyList<IdlField> fields, bool inClass)
    {
        json.WriteStartArray(key);
        for (int i = 0; i < fields.Count; i++)
        {
            IdlField field = fields[i];
            json.WriteStartObject();
            json.WriteArgumentProperties(field.Value);
            json.WritePropertyName(JsonNames.Getter);
            json.WriteFunction(field.Getter, inClass);
            json.WritePropertyName(JsonNames.Setter);
            json.WriteFunction(field.Setter, inClass);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteTags(this Utf8JsonWriter json, Tags tags)
    {
        json.WriteStartObject(JsonNames.Tags);
        json.WriteEachTag(tags);
        json.WriteEndObject();
    }

    private static void WriteEachTag(this Utf8JsonWriter json, Tags tags)
    {
        if (tags.Earlier is not null)
        {
            json.WriteEachTag(tags.Earlier);
            json.WriteString(JsonNames.Of(tags.Key), tags.Value);
        }
    }

    private static void WriteFunction(this Utf8JsonWriter json, IdlFunction? function, bool asMethod)
    {
        if (function is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        json.WriteHeader(function.Name, function.Comment, function.Tags, function.Path);
        json.WriteArguments(JsonNames.Parameters, function.Parameters);
        json.WriteArguments(JsonNames.ReturnValues, function.ReturnValues);
        json.WriteNumber(JsonNames.OverloadIndex, function.OverloadIndex);
        if (asMethod)
        {
            json.WriteBoolean(JsonNames.InstanceRequired, function.Path.InstanceRequired);
        }

        json.WriteEndObject();
    }

    private static void WriteHeader(this Utf8JsonWriter json, string name, string comment, Tags tags, EntityPath path)
    {
        json.WriteString(JsonNames.Name, name);
        json.WriteString(JsonNames.Comment, comment);
        json.WriteTags(tags);
        json.WritePath(path);
    }

    private static void WritePath(this Utf8JsonWriter json, EntityPath path)
    {
        json.WriteStartObject(JsonNames.EntityPath);
        json.WriteString(JsonNames.Assembly, path.Assembly);
        json.WriteString(JsonNames.Class, path.Class);
        switch (path.Kind)
        {
            case EntityKind.Release:
                json.WriteString(JsonNames.Release, JsonNames.True);
                break;
            case EntityKind.Callable:
                json.WriteString(JsonNames.Callable, path.Member);
                break;
            case not EntityKind.Class:
                json.WriteString(path.Kind is EntityKind.FieldGetter or EntityKind.FieldSetter ? JsonNames.Field : JsonNames.Property, path.Member);
                json.WriteString(path.Kind is EntityKind.FieldGetter or EntityKind.PropertyGetter ? JsonNames.Getter : JsonNames.Setter, JsonNames.True);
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

    private static void WriteArguments(this Utf8JsonWriter json, JsonEncodedText key, IdlArgument[] arguments)
    {
        json.WriteStartArray(key);
        foreach (IdlArgument argument in arguments)
        {
            json.WriteStartObject();
            json.WriteArgumentProperties(argument);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteArgumentProperties(this Utf8JsonWriter json, IdlArgument argument)
    {
        json.WriteString(JsonNames.Name, argument.Name);
        json.WriteString(JsonNames.Type, JsonNames.Of(argument.Type));
        json.WriteString(JsonNames.TypeAlias, argument.Type.Alias);
        json.WriteString(JsonNames.Comment, argument.Comment);
        json.WriteTags(argument.Tags);
        json.WriteNumber(JsonNames.Dimensions, argument.Type.Dimensions);
        json.WriteBoolean(JsonNames.IsOptional, argument.IsOptional);
    }
}
