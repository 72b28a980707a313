using System.Globalization;
using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;

namespace MetaFFI.Idl.Dotnet.Tests.Binder;

/// <summary>One argument, in C# and as a host gives it: a literal, <c>v:TYPE</c> for a variable, or <c>f:TAKES>GIVES</c> for a lambda.</summary>
internal sealed record TestArgument(string Text, string? Name = null)
{
    private static readonly Dictionary<string, Type> FunctionTypes = new()
    {
        ["int"] = typeof(int),
        ["long"] = typeof(long),
        ["double"] = typeof(double),
        ["string"] = typeof(string),
        ["void"] = typeof(void),
    };

    public bool IsVariable => Text.StartsWith("v:", StringComparison.Ordinal);

    public string InCSharp => (Name is null ? "" : $"{Name}: ") + Text.Split(':', 2) switch
    {
        ["v", var type] => $"V.{FieldOf(type)}",
        ["f", var signature] when signature.Split('>') is [var takes, var gives] =>
            $"({(takes == "" ? "" : $"{takes} a")}) => {(gives == "void" ? "{ }" : $"new {gives}[1][0]")}",
        _ => Text,
    };

    public static string Declare(string type) => $"public static {type} {FieldOf(type)} = " + type switch
    {
        "Comparer<Animal>" => "Comparer<Animal>.Default;",
        "Label" => "new(\"label\");",
        [.., ']'] => $"new {type[..^2]}[1];",
        ['L' or 'A' or 'D' or 'P' or 'S' or 'R', ..] => "new();",
        _ => $"({type})7;",
    };

    public object? ForHost(Type variables) => Text.Split(':', 2) switch
    {
        ["v", var type] when variables.GetField(FieldOf(type)) is FieldInfo field => new TypedValue(field.GetValue(null), field.FieldType),
        ["f", var signature] when signature.Split('>') is [var takes, var gives] => new Lambda(takes == "" ? [] : [FunctionTypes[takes]], FunctionTypes[gives]),
        _ => LiteralOf(Text),
    };

    private static string FieldOf(string type) => "of_" + string.Concat(type.Select(letter => char.IsLetter(letter) ? letter : '_'));

    private static object? LiteralOf(string text) => text switch
    {
        "null" => null,
        ['"', .. var letters, _] => letters,
        ['[', .. var items, _] => new HostList(items.Split(", ").Select(LiteralOf).ToArray()),
        _ when text.Contains('.') => double.Parse(text, CultureInfo.InvariantCulture),
        _ => Numbers.AsLiteral(long.Parse(text, CultureInfo.InvariantCulture)),
    };

    private sealed class Lambda(Type?[] parameters, Type result) : HostFunction
    {
        public override Argument Argument => new FunctionArgument(parameters.Length, parameters.Length) { ParameterTypes = new(parameters), Result = result };

        public override object To(Type target)
        {
            MethodInfo invoke = target.GetMethod("Invoke")!;
            var declared = invoke.GetParameters().Select(each => System.Linq.Expressions.Expression.Parameter(each.ParameterType));
            return System.Linq.Expressions.Expression.Lambda(target, System.Linq.Expressions.Expression.Default(invoke.ReturnType), declared).Compile(preferInterpretation: true);
        }
    }
}
