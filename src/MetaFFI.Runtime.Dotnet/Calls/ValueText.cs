using System.Globalization;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Words values for errors.</summary>
internal static class ValueText
{
    public static string Describe(object? value) => value switch
    {
        null => "null",
        HostValue hosts => hosts.Description,
        string => "a string",
        bool => "a bool",
        _ when Numbers.IsNumber(value) => string.Create(CultureInfo.InvariantCulture, $"the number {value}"),
        _ => $"a {CSharpNames.Of(value.GetType())}",
    };

    public static ValueException Refusal(object? value, Type target)
    {
        Type plain = target.Plain;
        string wanted = target == typeof(NativePointer) || target.IsAddress ? "the handle of a pointer" : CSharpNames.Of(target);
        bool isNumber = Numbers.IsNumber(TypedValue.Bare(value)) || Argument.Of(value) is ForeignArgument { IsHugeInteger: true };
        bool hasFraction = value is double real && !double.IsInteger(real);
        return value switch
        {
            null => new($"null is not a value of {wanted}"),
            HostList list when RefusalOfItem(list, plain) is { } problem => problem,
            HostFunction { Argument: FunctionArgument function } when DelegateShape.Of(plain) is { } shape =>
                new($"a function cannot stand for {wanted}: {Explain(function, shape)}"),
            _ when isNumber && Numbers.IsTarget(plain) =>
                new($"{Describe(value)} is out of range for {wanted}") { IsOutOfRange = !hasFraction },
            _ when value.GetType().ToString() == plain.ToString() =>
                new($"the object's {wanted} is from {value.GetType().Assembly.Location}, and this one from {plain.Assembly.Location}"),
            _ => new($"expected {wanted}, but got {Describe(value)}"),
        };
    }

    private static string Explain(FunctionArgument function, DelegateShape shape) => shape switch
    {
        _ when shape.Invoke.Obstacle() is { } obstacle => obstacle,
        { Invoke.Result.Passing: Passing.Ref } => "it returns a reference",
        _ when !function.Takes(shape.Parameters.Length) =>
            $"it passes {shape.Parameters.Length} arguments, and the function takes {function.Fewest}",
        { IsTree: true } => "it is an expression tree, which this function cannot give",
        _ => "it returns no task, and the function is async",
    };

    private static ValueException? RefusalOfItem(HostList list, Type target)
    {
        int rank = target.IsArray ? target.GetArrayRank() : 1;
        Type? item = rank > 2 ? target.Element.MakeArrayType(rank - 1)
            : rank == 2 ? target.Element.MakeArrayType()
            : target == typeof(object) ? target : CollectionTypes.ItemTypeOf(target);
        for (int i = 0; item is not null && i < list.Count; i++)
        {
            if (Converter.Find(list[i], item) is null)
            {
                return Refusal(list[i], item).Within($"item {i}");
            }
        }

        return null;
    }
}
