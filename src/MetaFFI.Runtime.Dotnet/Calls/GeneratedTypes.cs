using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Starts classes that are made at run time.</summary>
internal static class GeneratedTypes
{
    public static CustomAttributeBuilder CompilerGenerated => new(typeof(CompilerGeneratedAttribute).GetConstructors()[0], []);

    /// <summary>An assembly for each, since one could not refer to two others of the same name. It may use what is not public.</summary>
    public static ModuleBuilder NewModule(IEnumerable<Type> uses, string name = ErrorText.GeneratedName)
    {
        var assembly = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName(name), AssemblyBuilderAccess.Run);
        ConstructorInfo opener = typeof(IgnoresAccessChecksToAttribute).GetConstructors()[0];
        foreach (Assembly used in uses.SelectMany(HiddenAssembliesOf).Append(typeof(GeneratedTypes).Assembly).Distinct())
        {
            assembly.SetCustomAttribute(new CustomAttributeBuilder(opener, [used.GetName().Name]));
        }

        return assembly.DefineDynamicModule(name);
    }

    /// <summary>Gives the method the parameters of <paramref name="model"/>, with their names and modifiers.</summary>
    public static void CopySignature(MethodBuilder method, MethodInfo model, Func<Type, Type> map)
    {
        ParameterInfo[] parameters = model.GetParameters();
        method.SetSignature(
            map(model.ReturnType),
            model.ReturnParameter.GetRequiredCustomModifiers(),
            model.ReturnParameter.GetOptionalCustomModifiers(),
            Array.ConvertAll(parameters, parameter => map(parameter.ParameterType)),
            Array.ConvertAll(parameters, parameter => parameter.GetRequiredCustomModifiers()),
            Array.ConvertAll(parameters, parameter => parameter.GetOptionalCustomModifiers()));
        foreach (ParameterInfo parameter in parameters)
        {
            ParameterAttributes direction = parameter.Attributes & (ParameterAttributes.In | ParameterAttributes.Out);
            method.DefineParameter(parameter.Position + 1, direction, parameter.Name);
        }
    }

    /// <summary>An override may ask less of its type parameters, so constraints that name other type parameters are left out.</summary>
    public static void CopyTypeParameters(MethodBuilder method, MethodInfo model)
    {
        Type[] originals = model.GetGenericArguments();
        string[] names = Array.ConvertAll(originals, original => original.Name);
        GenericTypeParameterBuilder[] copies = names.Length == 0 ? [] : method.DefineGenericParameters(names);
        foreach ((GenericTypeParameterBuilder copy, Type original) in copies.Zip(originals))
        {
            Type[] constraints = Array.FindAll(original.GetGenericParameterConstraints(), each => !each.ContainsGenericParameters);
            copy.SetGenericParameterAttributes(original.GenericParameterAttributes);
            copy.SetBaseTypeConstraint(Array.Find(constraints, each => !each.IsInterface));
            copy.SetInterfaceConstraints(Array.FindAll(constraints, each => each.IsInterface));
        }
    }

    public static MethodBuilder DefineGetter(TypeBuilder owner, string property, FieldInfo field, MethodAttributes attributes)
    {
        MethodBuilder getter = owner.DefineMethod($"get_{property}", attributes, field.FieldType, []);
        ILGenerator il = getter.GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldfld, field);
        il.Emit(OpCodes.Ret);
        return getter;
    }

    public static MethodBuilder DefineSetter(TypeBuilder owner, string property, FieldInfo field, MethodAttributes attributes)
    {
        MethodBuilder setter = owner.DefineMethod($"set_{property}", attributes, typeof(void), [field.FieldType]);
        setter.DefineParameter(1, ParameterAttributes.None, "value");
        ILGenerator il = setter.GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Stfld, field);
        il.Emit(OpCodes.Ret);
        return setter;
    }

    private static IEnumerable<Assembly> HiddenAssembliesOf(Type type) => type switch
    {
        { HasElementType: true } => HiddenAssembliesOf(type.Element),
        { IsVisible: true } or { IsGenericParameter: true } => [],
        _ => type.GenericTypeArguments.SelectMany(HiddenAssembliesOf).Append(type.Assembly),
    };
}
