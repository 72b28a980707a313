using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>The forms that operators, indexers, delegates and extension methods have in Python.</summary>
internal static class SpecialMethods
{
    private static readonly Dictionary<string, string> Binary = new()
    {
        ["op_Addition"] = "add",
        ["op_Subtraction"] = "sub",
        ["op_Multiply"] = "mul",
        ["op_Division"] = "truediv",
        ["op_Modulus"] = "mod",
        ["op_BitwiseAnd"] = "and",
        ["op_BitwiseOr"] = "or",
        ["op_ExclusiveOr"] = "xor",
        ["op_LeftShift"] = "lshift",
        ["op_RightShift"] = "rshift",
    };

    /// <summary>Each has no reflected form.</summary>
    private static readonly Dictionary<string, string> Others = new()
    {
        ["op_LessThan"] = "lt",
        ["op_LessThanOrEqual"] = "le",
        ["op_GreaterThan"] = "gt",
        ["op_GreaterThanOrEqual"] = "ge",
        ["op_UnaryNegation"] = "neg",
        ["op_UnaryPlus"] = "pos",
        ["op_OnesComplement"] = "invert",
        ["op_LogicalNot"] = "invert",
    };

    public static IEnumerable<Overload> FormsOf(Overload method) => method switch
    {
        _ when method.Function.Tags.Has(Tag.Operator) => OfOperator(method),
        { IsStatic: false } when method.Function.Tags.Has(Tag.Indexer) => OfIndexer(method),
        { Name: "Invoke" } when method.Owner.Is(ClassKinds.Delegate) => [method, method with { Name = "__call__" }],
        _ => [method],
    };

    public static IEnumerable<Overload> AsExtension(Overload method)
    {
        // The static members of an extension block take no receiver.
        Tags tags = method.Function.Tags;
        if (method.Function.Inputs is not [var first, ..] || first.Type.Alias != tags[Tag.Extension] || tags.Has(Tag.Operator))
        {
            return [];
        }

        TypeName receiver = method.Parameters[0].Type.WithoutMark;
        bool isSelf = receiver.Name.StartsWith(StubType.OfMethod);
        Overload extension = method with { IsStatic = false, Parameters = method.Parameters[1..], Receiver = receiver };
        return [isSelf ? extension with { SelfParameter = receiver.Name, Receiver = BoundOf(method, receiver.Name[1..]) } : extension];
    }

    /// <summary>The first class or interface among the constraints of a type parameter, without its type arguments.</summary>
    private static TypeName BoundOf(Overload method, string parameter)
    {
        string[] clauses = method.Function.Tags.ListOf(Tag.Constraints);
        string clause = Array.Find(clauses, each => each.StartsWith($"{parameter} : ", StringComparison.Ordinal)) ?? "";
        string fromFirst = string.Join(' ', clause.Split(' ').SkipWhile(word => !word.Contains('.')));
        return fromFirst.Length == 0 ? TypeName.Object : new TypeName(TypeName.Parse(fromFirst).WithoutMark.Name.Split(',')[0], []);
    }

    private static IEnumerable<Overload> OfOperator(Overload method)
    {
        bool IsOwn(Parameter operand) => operand.Type.WithoutMark.Name == method.Owner.Key;
        string? name = Binary.GetValueOrDefault(method.Name) ?? Others.GetValueOrDefault(method.Name);
        Overload onObject = method with { IsStatic = false };
        return method.Parameters switch
        {
            _ when name is null || !method.IsStatic => [],
            [var left, .. var rest] when IsOwn(left) => [onObject with { Name = $"__{name}__", Parameters = rest }],
            [var left, var right] when IsOwn(right) && Binary.ContainsKey(method.Name) =>
                [onObject with { Name = $"__r{name}__", Parameters = [left] }],
            _ => [],
        };
    }

    private static IEnumerable<Overload> OfIndexer(Overload method)
    {
        bool isSetter = method.Name.StartsWith("set_", StringComparison.Ordinal);
        Parameter[] keys = isSetter && method.Parameters.Length > 0 ? method.Parameters[..^1] : method.Parameters;
        if (keys.Length == 0)
        {
            return [method];
        }

        int required = Math.Max(1, keys.Count(key => !key.IsOptional));
        TypeName TupleOf(int count) => new(TypeName.Tuple + count, [.. keys.Take(count).Select(key => key.Type)]);
        IEnumerable<TypeName> subscripts = new[] { required, keys.Length }.Distinct().Select(n => n == 1 ? keys[0].Type : TupleOf(n));
        return subscripts.Select(type => method with
        {
            Name = isSetter ? "__setitem__" : "__getitem__",
            Parameters = isSetter ? [new("key", type), new("value", method.Parameters[^1].Type)] : [new("key", type)],
        });
    }
}
