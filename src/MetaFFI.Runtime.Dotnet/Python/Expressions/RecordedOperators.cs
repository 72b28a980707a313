using System.Linq.Expressions;
using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Records an operator, with C#'s promotions. Each is named as in <see cref="ExpressionType"/>.</summary>
internal static class RecordedOperators
{
    private static readonly Type[] Promotions =
        [typeof(int), typeof(uint), typeof(long), typeof(ulong), typeof(float), typeof(double), typeof(decimal)];

    public static Recorded Record(string name, ReadOnlySpan<nint> operands)
    {
        using var reader = new PythonReader();
        object?[] values = reader.ReadAll(operands);
        ExpressionType kind = Enum.Parse<ExpressionType>(name);
        try
        {
            return new Recorded(values is [var left, var right] ? Binary(kind, left, right) : Unary(kind, values[0]));
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new CallException($"{name} is not defined for {string.Join(" and ", values.Select(ValueText.Describe))}", error);
        }
    }

    private static UnaryExpression Unary(ExpressionType kind, object? value)
    {
        Expression operand = Recording.Current.ToExpression(value, CommonType(value, value));
        return Expression.MakeUnary(kind, operand, operand.Type);
    }

    private static Expression Binary(ExpressionType kind, object? left, object? right)
    {
        Recording recording = Recording.Current;
        Type? common = CommonType(left, right);
        if (kind == ExpressionType.Add && (TypeOf(left) == typeof(string) || TypeOf(right) == typeof(string)))
        {
            Type part = TypeOf(left) == TypeOf(right) ? typeof(string) : typeof(object);
            MethodInfo? concat = typeof(string).GetMethod(nameof(string.Concat), [part, part]);
            return Expression.Add(recording.ToExpression(left, part), recording.ToExpression(right, part), concat);
        }

        // Python's division is never that of integers.
        bool areIntegers = Type.GetTypeCode(common?.Plain) is >= TypeCode.Int32 and <= TypeCode.UInt64;
        if (kind == ExpressionType.Divide && common is not null && areIntegers)
        {
            common = Lifted(typeof(double), common.NullableValue is not null);
        }

        bool isShift = kind is ExpressionType.LeftShift or ExpressionType.RightShift;
        Expression first = recording.ToExpression(left, common);
        Expression second = recording.ToExpression(right, isShift ? typeof(int) : common);
        if (first.Type.Plain.IsEnum && first.Type == second.Type)
        {
            return OfEnums(kind, first, second);
        }

        bool areBools = common?.Plain == typeof(bool);
        kind = (kind, areBools) switch
        {
            (ExpressionType.And, true) => ExpressionType.AndAlso,
            (ExpressionType.Or, true) => ExpressionType.OrElse,
            _ => kind,
        };
        return common is null ? OfUnlike(kind, first, second) : Expression.MakeBinary(kind, first, second);
    }

    /// <summary>A user's operator on two types, such as a date and a span of time. It lifts only if both may be null.</summary>
    private static BinaryExpression OfUnlike(ExpressionType kind, Expression first, Expression second)
    {
        bool lifts = first.Type.NullableValue is not null || second.Type.NullableValue is not null;
        Expression Lift(Expression operand) => Recording.Current.ToExpression(new Recorded(operand), Lifted(operand.Type, lifts));
        return Expression.MakeBinary(kind, Lift(first), Lift(second));
    }

    private static Expression OfEnums(ExpressionType kind, Expression first, Expression second)
    {
        Type number = Lifted(Enum.GetUnderlyingType(first.Type.Plain), first.Type.NullableValue is not null);
        Expression result = Expression.MakeBinary(kind, Expression.Convert(first, number), Expression.Convert(second, number));
        return result.Type == number ? Expression.Convert(result, first.Type) : result;
    }

    private static Type? TypeOf(object? value) => Argument.Of(value).Type;

    private static Type Lifted(Type type, bool isLifted) =>
        isLifted && type.IsValueType && type.NullableValue is null ? typeof(Nullable<>).MakeGenericType(type) : type;

    /// <summary>Null where neither converts to the other. A value takes the type of a recorded operand where it can.</summary>
    private static Type? CommonType(object? left, object? right)
    {
        object?[] both = left is Recorded ? [left, right] : [right, left];
        Type[] types = [.. both.Select(TypeOf).OfType<Type>()];
        bool isLifted = types.Length < 2 || Array.Exists(types, type => type.NullableValue is not null);
        bool areNumbers = Array.TrueForAll(types, type => Numbers.IsTarget(type.Plain) && !type.Plain.IsEnum);
        bool keepsFraction = types is [var own, ..] && (own.Plain == typeof(decimal) || own.Plain == typeof(float));
        Type[] candidates = !areNumbers ? types : keepsFraction ? [types[0], .. Promotions] : Promotions;
        bool Fits(object? value, Type type) => Converter.Find(value, type) is { } found && (found.Fit <= Fit.Unsaid || type.Plain.IsEnum);
        bool Loses(Type type) => areNumbers && !keepsFraction && type == typeof(float) && Array.Exists(both, value => value is double);
        return candidates.Where(type => !Loses(type)).Select(type => Lifted(type, isLifted))
            .FirstOrDefault(type => Array.TrueForAll(both, value => Fits(value, type)));
    }
}
