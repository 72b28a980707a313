using System.Linq.Expressions;
using System.Reflection;
using System.Reflection.Emit;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>What C#'s anonymous types have: equality and text by their properties.</summary>
internal abstract class AnonymousObject
{
    private IEnumerable<object?> Values => GetType().GetProperties().Select(property => property.GetValue(this));

    public override bool Equals(object? obj) =>
        obj is AnonymousObject other && other.GetType() == GetType() && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => Values.Aggregate(0, HashCode.Combine);

    public override string ToString() =>
        $"{{ {string.Join(", ", GetType().GetProperties().Zip(Values, (property, value) => $"{property.Name} = {value}"))} }}";
}

/// <summary><c>dotnet.anonymous</c>. The same names and types give the same class, as they do in C#.</summary>
internal static class AnonymousTypes
{
    private static readonly Dictionary<(Items<string>, Items<Type>), Type> Made = [];

    public static object? New(string[] names, ReadOnlySpan<nint> arguments)
    {
        using var reader = new PythonReader();
        object?[] values = reader.ReadAll(arguments);
        if (reader.HasRecorded)
        {
            Expression[] parts = Array.ConvertAll(values, value => Recording.Current.ToExpression(value, null));
            Type recorded = TypeFor(names, Array.ConvertAll(parts, part => part.Type));
            return new Recorded(Expression.New(recorded.GetConstructors()[0], parts, recorded.GetProperties()));
        }

        object?[] objects = Array.ConvertAll(values, value => Converter.Convert(value, typeof(object)));
        Type[] types = Array.ConvertAll(objects, value => value?.GetType().NearestVisible ?? typeof(object));
        return TypeFor(names, types).GetConstructors()[0].Invoke(objects);
    }

    private static Type TypeFor(string[] names, Type[] types)
    {
        (Items<string>, Items<Type>) key = (new(names), new(types));
        return Made[key] = Made.GetValueOrDefault(key) ?? Emit(names, types);
    }

    private static Type Emit(string[] names, Type[] types)
    {
        ModuleBuilder module = GeneratedTypes.NewModule(types, $"AnonymousTypes{Made.Count}");
        TypeBuilder type = module.DefineType("<>f__AnonymousType", TypeAttributes.Public | TypeAttributes.Sealed, typeof(AnonymousObject));
        type.SetCustomAttribute(GeneratedTypes.CompilerGenerated);
        ConstructorBuilder constructor = type.DefineConstructor(MethodAttributes.Public, CallingConventions.HasThis, types);
        ILGenerator il = constructor.GetILGenerator();
        for (int i = 0; i < names.Length; i++)
        {
            FieldBuilder field = type.DefineField($"<{names[i]}>i__Field", types[i], FieldAttributes.Private);
            PropertyBuilder property = type.DefineProperty(names[i], PropertyAttributes.None, CallingConventions.HasThis, types[i], null);
            const MethodAttributes Accessor = MethodAttributes.Public | MethodAttributes.SpecialName;
            property.SetGetMethod(GeneratedTypes.DefineGetter(type, names[i], field, Accessor));
            constructor.DefineParameter(i + 1, ParameterAttributes.None, names[i]);
            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Ldarg, (short)(i + 1));
            il.Emit(OpCodes.Stfld, field);
        }

        il.Emit(OpCodes.Ret);
        return type.CreateType();
    }
}
