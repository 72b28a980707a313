using System.Text.Json;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Output;

/// <summary>The format's fixed strings, encoded once.</summary>
internal static class JsonNames
{
    public static readonly JsonEncodedText Name = JsonEncodedText.Encode("name"u8);
    public static readonly JsonEncodedText Comment = JsonEncodedText.Encode("comment"u8);
    public static readonly JsonEncodedText Tags = JsonEncodedText.Encode("tags"u8);
    public static readonly JsonEncodedText Type = JsonEncodedText.Encode("type"u8);
    public static readonly JsonEncodedText TypeAlias = JsonEncodedText.Encode("type_alias"u8);
    public static readonly JsonEncodedText Dimensions = JsonEncodedText.Encode("dimensions"u8);
    public static readonly JsonEncodedText IsOptional = JsonEncodedText.Encode("is_optional"u8);
    public static readonly JsonEncodedText EntityPath = JsonEncodedText.Encode("entity_path"u8);
    public static readonly JsonEncodedText Parameters = JsonEncodedText.Encode("parameters"u8);
    public static readonly JsonEncodedText ReturnValues = JsonEncodedText.Encode("return_values"u8);
    public static readonly JsonEncodedText OverloadIndex = JsonEncodedText.Encode("overload_index"u8);
    public static readonly JsonEncodedText InstanceRequired = JsonEncodedText.Encode(PathKeys.InstanceRequired);
    public static readonly JsonEncodedText Assembly = JsonEncodedText.Encode(PathKeys.Assembly);
    public static readonly JsonEncodedText Class = JsonEncodedText.Encode(PathKeys.Class);
    public static readonly JsonEncodedText Callable = JsonEncodedText.Encode(PathKeys.Callable);
    public static readonly JsonEncodedText Signature = JsonEncodedText.Encode(PathKeys.Signature);
    public static readonly JsonEncodedText Field = JsonEncodedText.Encode(PathKeys.Field);
    public static readonly JsonEncodedText Property = JsonEncodedText.Encode(PathKeys.Property);
    public static readonly JsonEncodedText Getter = JsonEncodedText.Encode(PathKeys.Getter);
    public static readonly JsonEncodedText Setter = JsonEncodedText.Encode(PathKeys.Setter);
    public static readonly JsonEncodedText Release = JsonEncodedText.Encode(PathKeys.Release);
    public static readonly JsonEncodedText True = JsonEncodedText.Encode("true"u8);

    private static readonly JsonEncodedText[] TagNames = Array.ConvertAll(Enum.GetValues<Tag>(), tag => JsonEncodedText.Encode(tag.Key()));
    private static readonly JsonEncodedText[] ScalarNames = Encode<IdlKind>(name => name.ToLowerInvariant());
    private static readonly JsonEncodedText[] ArrayNames = Encode<IdlKind>(name => name.ToLowerInvariant() + "_array");

    public static JsonEncodedText Of(Tag tag) => TagNames[(int)tag];

    public static JsonEncodedText Of(IdlType type) => (type.Dimensions == 0 ? ScalarNames : ArrayNames)[(int)type.Kind];

    private static JsonEncodedText[] Encode<TEnum>(Func<string, string> spell)
        where TEnum : struct, Enum => Array.ConvertAll(Enum.GetNames<TEnum>(), name => JsonEncodedText.Encode(spell(name)));
}
