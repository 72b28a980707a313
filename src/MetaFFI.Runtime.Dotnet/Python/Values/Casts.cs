using System.Linq.Expressions;
using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>C#'s cast, but that a number which does not fit is an error.</summary>
internal static class Casts
{
    public static nint Cast(Type target, nint value)
    {
        using var reader = new PythonReader();
        object? read = reader.Read(value);
        if (read is Recorded recorded)
        {
            return PythonWriter.Write(new Recorded(Expression.Convert(recorded.Expression, target)));
        }

        object? cast = Convert(read, target);
        bool keepsItsClass = cast is null or Opaque || cast.GetType() == target.Plain || target.IsAssignableTo(typeof(Exception));
        return keepsItsClass || cast is null
            ? PythonWriter.Write(cast)
            : Wrappers.New(ClassTable.For(target).Pointer, cast, target.TypeHandle.Value + Wrapper.CastMark);
    }

    private static object? Convert(object? value, Type target)
    {
        object? bare = TypedValue.Bare(value);
        if (bare is not HostValue && target.IsInstanceOfType(bare))
        {
            return bare;
        }

        if (bare is not null && Numbers.IsTarget(bare.GetType()) && Numbers.IsTarget(target.Plain))
        {
            object whole = Type.GetTypeCode(target.Plain) >= TypeCode.Single ? bare : Truncate(bare);
            return Numbers.Convert(whole, target.Plain) ?? throw ValueText.Refusal(whole, target);
        }

        if (Converter.Find(value, target) is null && ExplicitOperator(value, target) is { } method)
        {
            object? operand = Converter.Convert(value, method.GetParameters()[0].ParameterType);
            return Converter.Convert(ObjectThunk.For(Callee.Of(method))([operand]), target);
        }

        return target.IsByRefLike ? throw new ValueException("a span cannot be kept") : Converter.Convert(value, target);
    }

    private static object Truncate(object number) => number switch
    {
        double real => Math.Truncate(real),
        float real => MathF.Truncate(real),
        decimal exact => decimal.Truncate(exact),
        _ => number,
    };

    private static MethodInfo? ExplicitOperator(object? value, Type target)
    {
        Type? source = Argument.Of(value).Type;
        IEnumerable<Type> owners = [.. source?.AndSupertypes() ?? [], target.Plain];
        IEnumerable<MethodInfo> operators = owners
            .SelectMany(owner => owner.GetMember("op_Explicit", MemberTypes.Method, BindingFlags.Public | BindingFlags.Static))
            .Cast<MethodInfo>()
            .Where(method => method.ReturnType == target || method.ReturnType == target.Plain)
            .Where(method => Converter.Find(value, method.GetParameters()[0].ParameterType) is { Fit: Fit.CSharp });
        bool TakesExactly(MethodInfo method) => method.GetParameters()[0].ParameterType == source;
        return operators.OrderByDescending(TakesExactly).ThenByDescending(method => method.ReturnType == target).FirstOrDefault();
    }
}
