using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>An entity path, from a stub or typed by hand. docs/entity-paths.md has the format.</summary>
internal sealed class EntityPath
{
    private const string Keys = "assembly, class, callable, signature, field, property, getter, setter, release, instance_required";

    private readonly string _text;

    public EntityPath(string text)
    {
        _text = text;
        foreach (string pair in text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            int equals = pair.IndexOf('=');
            Set(equals < 0 ? pair : pair[..equals].TrimEnd(), equals < 0 ? null : Decode(pair[(equals + 1)..].TrimStart()));
        }

        int named = (Callable is null ? 0 : 1) + (Field is null ? 0 : 1) + (Property is null ? 0 : 1) + (IsRelease ? 1 : 0);
        if (Class.Length == 0 || named != 1)
        {
            throw Error("it needs a class, and one of callable, field, property and release");
        }

        if ((Field ?? Property) is not null && IsGetter == IsSetter)
        {
            throw Error("a field or property needs one of getter and setter");
        }
    }

    public string? Assembly { get; private set; }

    public string Class { get; private set; } = "";

    public string? Callable { get; private set; }

    /// <summary>With commas between the types, as in a documentation ID.</summary>
    public string? Signature { get; private set; }

    public string? Field { get; private set; }

    public string? Property { get; private set; }

    public bool IsGetter { get; private set; }

    public bool IsSetter { get; private set; }

    public bool IsRelease { get; private set; }

    public bool NeedsInstance { get; private set; }

    public string MemberName => Callable ?? Field ?? Property ?? "";

    public CallException Error(string cause, Exception? inner = null) => new($"entity path '{_text}': {cause}", inner);

    private static string Decode(string value) => value == "%00" ? "" : value.Contains('%') ? Unescape(value) : value;

    /// <summary>Apart, so that only a path that needs it loads the assembly of <see cref="Uri"/>.</summary>
    private static string Unescape(string value) => Uri.UnescapeDataString(value);

    private void Set(string key, string? value)
    {
        _ = key switch
        {
            PathKeys.Assembly => Assembly = Text(),
            PathKeys.Class => Class = Text(),
            PathKeys.Callable => Callable = Text(),
            PathKeys.Signature => Signature = Text().Replace(';', ','),
            PathKeys.Field => Field = Text(),
            PathKeys.Property => Property = Text(),
            PathKeys.Getter => IsGetter = Flag(),
            PathKeys.Setter => IsSetter = Flag(),
            PathKeys.Release => IsRelease = Flag(),
            PathKeys.InstanceRequired => NeedsInstance = Flag(),
            "metaffi_guest_lib" or "module" => (object?)null,
            _ => throw Error($"'{key}' is not a key, and the types of a signature are joined by ';'. The keys are {Keys}"),
        };

        string Text() => value ?? throw Error($"'{key}' has no value");

        bool Flag() =>
            value is null || (bool.TryParse(value, out bool isSet) ? isSet : throw Error($"'{key}' is '{value}', not true or false"));
    }
}
