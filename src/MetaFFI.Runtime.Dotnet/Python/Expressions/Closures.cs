using System.Linq.Expressions;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Calls;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Holds a value as the C# compiler holds a captured variable, which is how libraries tell one from a constant.</summary>
internal static class Closures
{
    private static readonly Dictionary<(string, Type), FieldInfo> Fields = [];

    public static Expression Capture(string name, object? value, Type type)
    {
        FieldInfo field = Fields[(name, type)] = Fields.GetValueOrDefault((name, type)) ?? Emit(name, type);
        object closure = RuntimeHelpers.GetUninitializedObject(field.DeclaringType ?? type);
        field.SetValue(closure, value);
        return Expression.Field(Expression.Constant(closure), field);
    }

    private static FieldInfo Emit(string name, Type type)
    {
        TypeBuilder outer = GeneratedTypes.NewModule([type]).DefineType("Lambda");
        TypeBuilder closure = outer.DefineNestedType("<>c__DisplayClass", TypeAttributes.NestedPrivate | TypeAttributes.Sealed);
        closure.SetCustomAttribute(GeneratedTypes.CompilerGenerated);
        closure.DefineField(name, type, FieldAttributes.Public);
        outer.CreateType();
        return Carriers.Required(closure.CreateType().GetField(name));
    }
}
