using System.Text.Json;

namespace MetaFFI.Idl.Dotnet.Model;

/// <summary>Each is written as its name in snake case. These names are part of the format.</summary>
internal enum Tag : byte
{
    Abstract,
    Assembly,
    Async,
    BaseType,
    ByRef,
    Callable,
    Const,
    Default,
    Deprecated,
    Disposable,
    DocId,
    Enum,
    Event,
    Experimental,
    Extension,
    Flags,
    GenericParameters,
    Host,
    Implicit,
    Indexer,
    InheritedFrom,
    InitOnly,
    Interfaces,
    Kind,
    Namespace,
    NativeExport,
    NativeLibrary,
    NativeSymbol,
    Nullable,
    Omitted,
    Operator,
    Pure,
    Readonly,
    Rectangular,
    ReferenceAssembly,
    References,
    Required,
    Sealed,
    Static,
    TargetFramework,
    Unbindable,
    Unresolved,
    Value,
    Varargs,
    Version,
    Virtual,
    Warnings,

    // From here on, those that IDL without the tag idl_version could not record.
    IdlVersion,
    Attributes,
    ConstraintSupertypes,
    Constraints,
    DeprecatedError,
    EnumType,
    Example,
    Exceptions,
    Extensions,
    Forwards,
    HiddenAbstract,
    HiddenFields,
    ImplicitConversions,
    MutableStruct,
    NullableAlias,
    NullableAware,
    NullableSupertypes,
    Options,
    Override,
    PackageFrameworks,
    Position,
    Protected,
    PublicKey,
    RefReadonly,
    RefReturn,
    RefStruct,
    Supertypes,
    TypeParameterComments,
    Variance,
    Volatile,
}

internal static class TagNames
{
    public static string Key(this Tag tag) => JsonNamingPolicy.SnakeCaseLower.ConvertName(tag.ToString());

    /// <summary>Whether IDL from before version 0.3.0 could have it.</summary>
    public static bool IsInEveryVersion(this Tag tag) => tag < Tag.IdlVersion;
}

/// <summary>The values of the tag <c>kind</c>.</summary>
internal static class ClassKinds
{
    public const string Class = "class";
    public const string Struct = "struct";
    public const string Interface = "interface";
    public const string Enum = "enum";
    public const string Delegate = "delegate";
}

/// <summary>An immutable list of tags, linked from the last to the first. Most are empty, and that costs nothing.</summary>
internal sealed class Tags
{
    public static readonly Tags None = new(null, default, "");

    private Tags(Tags? earlier, Tag key, string value) => (Earlier, Key, Value) = (earlier, key, value);

    /// <summary>Null for <see cref="None"/> alone.</summary>
    public Tags? Earlier { get; }

    public Tag Key { get; }

    public string Value { get; }

    public string? this[Tag key] => Earlier is null ? null : Key == key ? Value : Earlier[key];

    public bool Has(Tag key) => this[key] is not null;

    public string[] ListOf(Tag key) => this[key]?.Split(';') ?? [];

    public Tags With(Tag key, string? value) => string.IsNullOrEmpty(value) ? this : new Tags(this, key, value);

    public Tags With(Tag flag, bool isSet) => isSet ? new Tags(this, flag, "true") : this;

    public Tags WithList(Tag key, IEnumerable<string> values) => With(key, string.Join(';', values));

    public Tags WithMissing(Tags more) =>
        more.Earlier is null ? this : WithMissing(more.Earlier).With(more.Key, Has(more.Key) ? null : more.Value);

    public Tags With(Tags more) =>
        more.Earlier is null ? this : Earlier is null ? more : new Tags(With(more.Earlier), more.Key, more.Value);
}
