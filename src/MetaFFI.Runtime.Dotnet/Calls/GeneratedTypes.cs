using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Starts classes that are made at run time.</summary>
internal static class GeneratedTypes
{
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

    private static IEnumerable<Assembly> HiddenAssembliesOf(Type type) => type switch
    {
        { HasElementType: true } => HiddenAssembliesOf(type.Element),
        { IsVisible: true } or { IsGenericParameter: true } => [],
        _ => type.GenericTypeArguments.SelectMany(HiddenAssembliesOf).Append(type.Assembly),
    };
}
