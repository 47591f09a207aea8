using System.Runtime.CompilerServices;
using Avalonia;
using Avalonia.Controls;
using Avalonia.Styling;
using Avalonia.Threading;

namespace Footlight.Elements;

/// <summary>
/// Gives a control its default control theme and resources, with no line in App.axaml. Avalonia takes the nearest
/// resource, so these stand on the control itself, and answer only for keys that no ancestor and not the app has.
/// </summary>
/// <remarks>
/// Default styles belong inside the control themes. In a control's own Styles they would beat the app's.
/// </remarks>
internal sealed class DefaultTheme : ResourceProvider
{
    private readonly IStyleHost _control;
    private readonly ResourceDictionary _defaults;

    private DefaultTheme(StyledElement control, ResourceDictionary defaults)
    {
        _control = control;
        _defaults = defaults;
    }

    public override bool HasResources => true;

    /// <summary>
    /// Call it in the constructor of each control that can stand alone. Its descendants see the resources too.
    /// </summary>
    /// <typeparam name="T">
    /// Holds control themes under their types, and theme dictionaries for light and dark. All controls share one, which
    /// has no owner: a DynamicResource works in its setters and templates, but not in a brush of its own.
    /// </typeparam>
    public static void Apply<T>(StyledElement control)
        where T : ResourceDictionary, new()
    {
        var defaults = Shared<T>.ByDispatcher.GetValue(control.Dispatcher, _ => new T());
        // Not in Resources, which XAML may replace whole. The first of the Styles is asked last.
        var holder = new Styles();
        holder.Resources.MergedDictionaries.Add(new DefaultTheme(control, defaults));
        control.Styles.Insert(0, holder);
    }

    public override bool TryGetResource(object key, ThemeVariant? theme, out object? value)
    {
        if (!_defaults.TryGetResource(key, theme, out value))
            return false;
        if (_control.StylingParent is IResourceHost parent)
            value = FindReplacement(parent, key, theme, value) ?? value;
        return true;
    }

    private static object? FindReplacement(IResourceHost parent, object key, ThemeVariant? theme, object? fallback)
    {
        try
        {
            return parent.TryFindResource(key, theme, out var replacement) ? replacement : null;
        }
        catch (KeyNotFoundException)
            when (fallback is ControlTheme && Application.Current is { } app && !app.TryGetResource(key, theme, out _))
        {
            // The app's theme is BasedOn ours without merging it, which version 0.1 allowed. Only such an app is added
            // to.
            app.Resources.MergedDictionaries.Insert(0, new ResourceDictionary { [key] = fallback });
            return FindReplacement(parent, key, theme, fallback);
        }
    }

    // Brushes and themes belong to the dispatcher that they were made on, and an app's tests may start many.
    private static class Shared<T>
        where T : ResourceDictionary
    {
        public static readonly ConditionalWeakTable<Dispatcher, ResourceDictionary> ByDispatcher = [];
    }
}
