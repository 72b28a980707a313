using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>Spells a .NET type as what Python gets for it, and as all that Python may give for it.</summary>
internal sealed class Annotations(StubScope scope, TypeCatalog catalog)
{
    /// <summary>Delegates may take themselves, and a collection's items widen too.</summary>
    private const int MostWidenings = 3;

    private static readonly HashSet<string> Collections =
    [
        .. Generic("IEnumerable ICollection IList IReadOnlyCollection IReadOnlyList List ISet IReadOnlySet HashSet", arity: 1),
        "System.Collections.Immutable.ImmutableArray`1", "System.Collections.Immutable.ImmutableList`1",
        "System.Collections.IEnumerable", "System.Collections.ICollection", "System.Collections.IList",
    ];

    private static readonly HashSet<string> Dictionaries =
        [.. Generic("IDictionary IReadOnlyDictionary Dictionary", arity: 2), "System.Collections.IDictionary"];

    /// <summary>Python's own types that a parameter also takes.</summary>
    private static readonly Dictionary<string, (string Module, string Name)[]> Counterparts = new()
    {
        ["decimal"] = [("builtins", "float")],
        ["System.Type"] = [("builtins", "type")],
        ["System.Enum"] = [("enum", "Enum")],
        ["System.DateTime"] = [("datetime", "date")],
        ["System.DateOnly"] = [("datetime", "date")],
        ["System.DateTimeOffset"] = [("datetime", "datetime")],
        ["System.TimeOnly"] = [("datetime", "time")],
        ["System.TimeSpan"] = [("datetime", "timedelta")],
        ["System.Guid"] = [("uuid", "UUID")],
        ["System.IO.FileInfo"] = [("pathlib", "PurePath")],
        ["System.IO.DirectoryInfo"] = [("pathlib", "PurePath")],
        ["System.IO.Stream"] = [("typing", "BinaryIO"), ("io", "IOBase")],
        ["System.IComparable"] = [("builtins", "float"), ("builtins", "str")],
        ["System.IConvertible"] = [("builtins", "float"), ("builtins", "str")],
        ["System.IFormattable"] = [("builtins", "float")],
        ["System.ValueType"] = [("builtins", "object")],
    };

    // Two of Python's types, under names that no alias can have.
    public static TypeName Slice { get; } = new(":slice", []);

    public static TypeName ListOf(TypeName item) => new(":list", [item]);

    public static string Union(IEnumerable<string> members) => string.Join(" | ", members.Distinct());

    /// <summary>A nullable one is <c>T | Any</c>, so that code which knows better needs no check.</summary>
    public string OfResult(TypeName type) => type.Name switch
    {
        "void" => "None",
        [':', .. var python] => scope.Builtin(python) + (type.Arguments is [var item] ? $"[{OfResult(item)}]" : ""),
        TypeName.Nullable => Union([OfResult(type.WithoutMark), scope.Any]),
        [StubType.OfClass or StubType.OfMethod, ..] => scope.TypeVariable(type.Name),
        _ when WellKnown.PythonTypeOfKeyword(type.Name) is { } python => python == "object" ? scope.Any : OfValue(python),
        _ when IsText(type) => scope.Builtin("str"),
        _ => catalog.ClassOf(WellKnown.IsSpan(type) ? type with { Name = "[]" } : type) is { } @class ? OfClass(@class, type) : scope.Any,
    };

    public string OfResults(TypeName[] results) => results switch
    {
        [] => "None",
        [var only] => OfResult(only),
        _ => $"{scope.Builtin("tuple")}[{string.Join(", ", results.Select(OfResult))}]",
    };

    public string OfValue(string python) => python == "Decimal" ? scope.Refer("decimal", python) : scope.Builtin(python);

    public string OfClass(StubType @class, TypeName type)
    {
        string name = scope.Refer(@class.Namespace, @class.Name);
        IEnumerable<string> arguments = @class.TypeParameters.Select((_, index) => OfResult(type.ArgumentAt(index)));
        return @class.TypeParameters.Length == 0 || @class.Is(ClassKinds.Enum) ? name : $"{name}[{string.Join(", ", arguments)}]";
    }

    /// <summary>Any string takes a path, but only one that is named so says it.</summary>
    public string OfParameter(TypeName type, string name = "")
    {
        bool isPath = type.WithoutMark.Name == "string"
            && Array.Exists(["path", "file", "dir", "folder"], word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
        return Union(isPath ? Accepted(type, 0).Append(scope.Refer("pathlib", "PurePath")) : Accepted(type, 0));
    }

    private static IEnumerable<string> Generic(string names, int arity) =>
        names.Split(' ').Select(name => $"{WellKnown.Generic}{name}`{arity}");

    private static bool IsText(TypeName type) => type is { Name: "System.ReadOnlySpan`1", Arguments: [{ Name: "char" }] };

    private static bool IsBuffer(TypeName element) => WellKnown.PythonTypeOfKeyword(element.Name) is "int" or "float";

    private List<string> Accepted(TypeName type, int depth)
    {
        if (type.Name == TypeName.Nullable)
        {
            List<string> inner = Accepted(type.WithoutMark, depth);
            return type.WithoutMark.Name is "object" or "dynamic" ? inner : [.. inner, "None"];
        }

        if (type.Name is "object" or "dynamic")
        {
            return [scope.Builtin("object")];
        }

        StubType? @class = catalog.Find(type.Name);
        if (depth <= MostWidenings && InPlaceOf(type, @class, depth + 1) is { } wider)
        {
            return wider;
        }

        (string Module, string Name)[] counterparts = Counterparts.GetValueOrDefault(type.Name, []);
        List<string> accepted = [OfResult(type), .. counterparts.Select(each => scope.Refer(each.Module, each.Name))];
        foreach ((TypeName from, TypeName to) in depth <= 1 && @class is not null ? @class.Conversions : [])
        {
            TypeName source = from.WithoutMark.Substitute([.. to.Arguments.Select(each => each.Name)], type.Arguments);
            bool applies = to.Arguments.Zip(type.Arguments).All(pair => IsParameter(pair.First) || pair.First.IsSameAs(pair.Second));
            accepted.AddRange(applies && IsDecidedBy(from, to) ? Accepted(source, MostWidenings) : []);
        }

        return accepted;

        static bool IsParameter(TypeName part) => part.Name.StartsWith(StubType.OfClass);
        static bool IsDecidedBy(TypeName part, TypeName whole) =>
            IsParameter(part) ? Array.Exists(whole.Arguments, part.IsSameAs) : part.Arguments.All(each => IsDecidedBy(each, whole));
    }

    /// <summary>Null unless one of Python's protocols stands for the type.</summary>
    private List<string>? InPlaceOf(TypeName type, StubType? @class, int depth)
    {
        string Item(int index) => Union(Accepted(type.ArgumentAt(index), depth));
        string[] Buffers() => type.Arguments is [var element] && IsBuffer(element) ? [scope.Refer("typing_extensions", "Buffer")] : [];
        return type.Name switch
        {
            _ when IsText(type) => [scope.Builtin("str")],
            "System.Span`1" => [OfResult(type), .. Buffers()],
            "System.Memory`1" or "System.ReadOnlyMemory`1" => [OfResult(type), OfResult(new TypeName("[]", type.Arguments)), .. Buffers()],
            "[]" or "System.ReadOnlySpan`1" => [$"{scope.Abc("Iterable")}[{Item(0)}]", .. Buffers()],
            "System.Delegate" or "System.MulticastDelegate" => [$"{scope.Abc("Callable")}[..., {scope.Any}]", OfResult(type)],
            WellKnown.Expression when type.Arguments is [var body] => [OfExpression(body), OfResult(type)],
            var name when Collections.Contains(name) => [$"{scope.Abc("Iterable")}[{Item(0)}]"],
            var name when Dictionaries.Contains(name) => [OfResult(type), $"{scope.Abc("Mapping")}[{KeyOf(type)}, {Item(1)}]"],
            var name when name.StartsWith(TypeName.Tuple, StringComparison.Ordinal) && type.Arguments.Length > 0 =>
                [$"{scope.Builtin("tuple")}[{string.Join(", ", type.Arguments.Select((_, index) => Item(index)))}]"],
            _ => @class?.Is(ClassKinds.Delegate) == true ? [OfDelegate(@class, type, depth)] : null,
        };
    }

    private string KeyOf(TypeName dictionary) => OfResult(dictionary.ArgumentAt(0));

    /// <summary>The lambda runs on stand-ins, which take any operation.</summary>
    private string OfExpression(TypeName @delegate)
    {
        Overload? invoke = catalog.Find(@delegate.Name)?.Members.Methods.GetValueOrDefault("Invoke")?[0];
        string parameters = invoke is null ? "..." : $"[{string.Join(", ", invoke.Parameters.Select(_ => scope.Any))}]";
        return $"{scope.Abc("Callable")}[{parameters}, {scope.Any}]";
    }

    private string OfDelegate(StubType @delegate, TypeName type, int depth)
    {
        if (@delegate.Members.Methods.GetValueOrDefault("Invoke") is not [var declared])
        {
            return OfResult(type);
        }

        Overload invoke = declared.Substitute(@delegate.TypeParameters, type.Arguments);
        IEnumerable<string> parameters = invoke.Parameters.Zip(invoke.Function.Inputs)
            .Select(pair => OfResult(pair.Second.Tags.Has(Tag.Nullable) ? pair.First.Type : pair.First.Type.WithoutMark));
        string result = invoke.Results switch
        {
            [var task] when WellKnown.IsTask(task.WithoutMark) => Awaitable(task.WithoutMark.ArgumentAt(0)),
            [var only] => Union(Accepted(only, depth)),
            _ => scope.Builtin("object"),
        };
        return $"{scope.Abc("Callable")}[[{string.Join(", ", parameters)}], {result}]";

        // A plain function serves too, where the task gives nothing.
        string Awaitable(TypeName awaited) =>
            $"{scope.Abc("Awaitable")}[{Union(Accepted(awaited, depth))}]" + (ReferenceEquals(awaited, TypeName.Object) ? " | None" : "");
    }
}
