using System.Linq.Expressions;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>A part of an expression tree. To the binder it is a variable of the part's type.</summary>
internal sealed class Recorded(Expression expression) : TypedValue(expression, expression.Type)
{
    public Expression Expression => expression;

    public static CallException Escaped() =>
        new("a lambda's parameter only stands in for a value while its expression is recorded, and cannot be used here");
}

/// <summary>One run of a lambda on stand-ins.</summary>
internal sealed class Recording
{
    [ThreadStatic]
    private static Recording? t_current;

    private readonly ParameterExpression[] _parameters;
    private readonly object?[] _literals;
    private readonly (string Name, object? Value)[] _captured;
    private readonly Expression _body;

    public Recording(nint function, Type[] parameters)
    {
        using Owned facts = Package.Call("_expressions.examine", new Borrowed(function));
        nint[][] parts = Array.ConvertAll(Py.ItemsOf(facts), Py.ItemsOf);
        using var reader = new PythonReader();
        string[] names = Array.ConvertAll(parts[0], Py.ToText);
        _parameters = [.. parameters.Select((type, index) => Expression.Parameter(type, names.ElementAtOrDefault(index) ?? $"p{index}"))];
        _literals = reader.ReadAll(parts[1]);
        _captured = [.. parts[2].Select(Py.ToText).Zip(reader.ReadAll(parts[3]))];

        Recording? outer = t_current;
        t_current = this;
        try
        {
            using Owned result = Package.Call(function, [.. _parameters.Select(parameter => new Recorded(parameter))]);
            _body = ToExpression(reader.Read(result), null);
        }
        finally
        {
            t_current = outer;
        }
    }

    public static bool IsActive => t_current is not null;

    public static Recording Current => t_current ?? throw Recorded.Escaped();

    public bool HasParameters(Type[] types) => _parameters.Select(parameter => parameter.Type).SequenceEqual(types);

    /// <summary>With no delegate type, the body types the result.</summary>
    public LambdaExpression ToLambda(Type? @delegate)
    {
        if (@delegate is null)
        {
            return Expression.Lambda(_body, _parameters);
        }

        Type result = DelegateShape.Of(@delegate)?.Result ?? typeof(void);
        bool isNull = _body is ConstantExpression { Value: null };
        Expression body = result == typeof(void) ? _body : ToExpression(isNull ? null : new Recorded(_body), result);
        return Expression.Lambda(@delegate, body, _parameters);
    }

    /// <summary>With no target, the value keeps its own type.</summary>
    public Expression ToExpression(object? value, Type? target)
    {
        switch (value)
        {
            case Recorded recorded:
                return target is null ? recorded.Expression : Convert(recorded.Expression, target);
            case FunctionValue function when target is not null && DelegateShape.Of(target) is { } shape:
                LambdaExpression lambda = function.ToLambda(target.TreeDelegate ?? target);
                return shape.IsTree ? Expression.Quote(lambda) : lambda;
            case HostList { Items: object?[] items } list when HoldsRecorded(list):
                Type item = target is { IsArray: true } ? target.Element : CommonTypes.OfAll(items.Select(each => Argument.Of(each).Type));
                return Expression.NewArrayInit(item, items.Select(each => ToExpression(each, item)));
            default:
                return target is { IsSpan: true } ? Convert(ToExpression(value, CallValue.CarrierOf(target)), target) : Hold(value, target);
        }
    }

    private static bool HoldsRecorded(HostList list) =>
        list.Items is object?[] items && Array.Exists(items, item => item is Recorded || (item is HostList inner && HoldsRecorded(inner)));

    private static Expression Convert(Expression value, Type target)
    {
        if (value.Type == target || (value.Type.IsReference && target.IsAssignableFrom(value.Type)))
        {
            return value;
        }

        Conversion conversion = ImplicitConversions.Find(new TypedArgument(value.Type), target)
            ?? throw new ValueException($"expected {CSharpNames.Of(target)}, but the expression gives a {CSharpNames.Of(value.Type)}");
        return conversion switch
        {
            { Kind: ConversionKind.Span } =>
                Expression.Call(value.Type == typeof(string) ? value.Type : target, "op_Implicit", null, value),
            { Operator: { } method, Via: { } via } => Convert(Expression.Convert(Convert(value, via), method.ReturnType, method), target),
            _ => Expression.Convert(value, target),
        };
    }

    /// <summary>What the lambda spells out is a constant. All else is a captured variable, which a database gets as a parameter.</summary>
    private Expression Hold(object? value, Type? target)
    {
        object? converted = Converter.Convert(value, target ?? typeof(object));
        Type type = target ?? (value as TypedValue)?.Argument.Type ?? converted?.GetType().NearestVisible ?? typeof(object);
        string? name = Array.Find(_captured, variable => Equals(variable.Value, value)).Name;
        bool isConstant = value is null or ClassValue || (name is null && (value is Enum || _literals.Contains(value)));
        return isConstant ? Expression.Constant(converted, type) : Closures.Capture(name ?? "value", converted, type);
    }
}
