using Avalonia.Automation;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Layout;
using Avalonia.Media;
using Path = Avalonia.Controls.Shapes.Path;

namespace Footlight.Elements;

/// <summary>The small parts that the viewer's panes are made of. PivotViewerStyles.axaml gives their classes a look.</summary>
internal static class Chrome
{
    // Strokes on a 16-unit square.
    public const string LeftIcon = "M10,3 L5,8 10,13";
    public const string RightIcon = "M6,3 L11,8 6,13";
    public const string DownIcon = "M3,6 L8,11 13,6";
    public const string BackIcon = "M14,8 H2 M7,3 L2,8 7,13";
    public const string ForwardIcon = "M2,8 H14 M9,3 L14,8 9,13";
    public const string CloseIcon = "M4,4 L12,12 M12,4 L4,12";
    public const string FilterIcon = "M1.5,4 H14.5 M4,8 H12 M6.5,12 H9.5";
    public const string SearchIcon = "M7,2 A5,5 0 1 0 7.01,2 Z M10.7,10.7 L14.5,14.5";
    public const string GridIcon = "M2,2 H6.5 V6.5 H2 Z M9.5,2 H14 V6.5 H9.5 Z M2,9.5 H6.5 V14 H2 Z M9.5,9.5 H14 V14 H9.5 Z";
    public const string GraphIcon = "M2,14 V8 H6 V14 M6,8 V2 H10 V14 M10,5.5 H14 V14 H2";
    public const string AscendingIcon = "M4,13.5 V2.5 M1.5,5 L4,2.5 6.5,5 M9,4 H11 M9,8 H13 M9,12 H15";
    public const string DescendingIcon = "M4,2.5 V13.5 M1.5,11 L4,13.5 6.5,11 M9,4 H15 M9,8 H13 M9,12 H11";
    public const string FitIcon = "M2,6 V2 H6 M10,2 H14 V6 M14,10 V14 H10 M6,14 H2 V10";
    public const string ByCountIcon = "M3,4 H13 M3,8 H10 M3,12 H6";
    public const string ByNameIcon = "M1.5,12 L4.5,4 7.5,12 M2.6,9.5 H6.4 M9.5,4 H14.5 L9.5,12 H14.5";

    public static Path Icon(string data) => new() { Data = StreamGeometry.Parse(data), Classes = { "pivot-icon" } };

    public static TextBlock Text(string text, params string[] classes) =>
        new TextBlock { Text = text, TextTrimming = TextTrimming.CharacterEllipsis, VerticalAlignment = VerticalAlignment.Center }.Styled(classes);

    public static Button Button(Control content, Action click, params string[] classes)
    {
        var button = new Button { Content = content }.Styled(["pivot", .. classes]);
        button.Click += (_, _) => click();
        return button;
    }

    public static Button IconButton(string icon, string name, Action click, params string[] classes) => Button(Icon(icon), click, ["pivot-square", .. classes]).Named(name);

    /// <summary>A button that shows a state. A click only asks for the change; the session's answer sets the state.</summary>
    public static ToggleButton Toggle(Control content, Action click, params string[] classes)
    {
        var button = new AskingToggle(click) { Content = content };
        return button.Styled(["pivot", .. classes]);
    }

    /// <summary>Names a control for screen readers and, unless it shows its own name, in a tool tip.</summary>
    public static T Named<T>(this T control, string name, bool tip = true) where T : Control
    {
        AutomationProperties.SetName(control, name);
        ToolTip.SetTip(control, tip ? name : null);
        return control;
    }

    public static T Styled<T>(this T control, params string[] classes) where T : Control
    {
        control.Classes.AddRange(classes);
        return control;
    }

    public static T Docked<T>(this T control, Dock side) where T : Control
    {
        DockPanel.SetDock(control, side);
        return control;
    }

    public static StackPanel Row(double spacing, params Control[] children)
    {
        var row = new StackPanel { Orientation = Orientation.Horizontal, Spacing = spacing, VerticalAlignment = VerticalAlignment.Center };
        row.Children.AddRange(children);
        return row;
    }

    private sealed class AskingToggle(Action ask) : ToggleButton
    {
        protected override Type StyleKeyOverride => typeof(ToggleButton);

        protected override void Toggle() => ask();
    }
}
