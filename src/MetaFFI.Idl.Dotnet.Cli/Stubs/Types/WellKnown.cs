using MetaFFI.Idl.Dotnet.Cli.Reading;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>The framework's types that Python treats in a way of its own.</summary>
internal static class WellKnown
{
    public const string Object = "System.Object";
    public const string Array = "System.Array";
    public const string Generic = "System.Collections.Generic.";
    public const string Expression = "System.Linq.Expressions.Expression`1";

    /// <summary>Each keyword's class, and the Python type of its values.</summary>
    private static readonly Dictionary<string, (string Class, string Python)> Keywords = new()
    {
        ["bool"] = ("System.Boolean", "bool"),
        ["int"] = ("System.Int32", "int"),
        ["long"] = ("System.Int64", "int"),
        ["uint"] = ("System.UInt32", "int"),
        ["ulong"] = ("System.UInt64", "int"),
        ["short"] = ("System.Int16", "int"),
        ["ushort"] = ("System.UInt16", "int"),
        ["byte"] = ("System.Byte", "int"),
        ["sbyte"] = ("System.SByte", "int"),
        ["nint"] = ("System.IntPtr", "int"),
        ["nuint"] = ("System.UIntPtr", "int"),
        ["double"] = ("System.Double", "float"),
        ["float"] = ("System.Single", "float"),
        ["decimal"] = ("System.Decimal", "Decimal"),
        ["string"] = ("System.String", "str"),
        ["char"] = ("System.Char", "str"),
        ["object"] = (Object, "object"),
        ["dynamic"] = (Object, "object"),
    };

    private static readonly Dictionary<string, string> ValuesByClass = Keywords.Values.Distinct().ToDictionary();

    public static string? ClassOfKeyword(string name) => Keywords.TryGetValue(name, out var known) ? known.Class : null;

    public static string? PythonTypeOfKeyword(string name) => Keywords.TryGetValue(name, out var known) ? known.Python : null;

    public static string? PythonTypeOfClass(string key) => key == Object ? null : ValuesByClass.GetValueOrDefault(key);

    public static bool IsSpan(TypeName type) => type.Name is "System.Span`1" or "System.ReadOnlySpan`1";

    public static bool IsTask(TypeName type) =>
        type.Name.Split('`')[0] is "System.Threading.Tasks.Task" or "System.Threading.Tasks.ValueTask";

    /// <summary>The eighth argument of a tuple's class holds the rest of its items.</summary>
    public static bool UnpacksAsTuple(string key) => key == Generic + "KeyValuePair`2"
        || (key[..^1] is TypeName.Tuple or "System.Tuple`" && key[^1] is >= '1' and <= '7');
}
