// Opens the notebook that the page's address names in JupyterLab's own widget, with its sanitiser and its MathJax.
import { CodeMirrorEditorFactory, CodeMirrorMimeTypeService, EditorLanguageRegistry } from "@jupyterlab/codemirror";
import { Context } from "@jupyterlab/docregistry";
import { createMarkdownParser } from "@jupyterlab/markedparser-extension";
import { MathJaxTypesetter } from "@jupyterlab/mathjax-extension";
import { NotebookActions, NotebookModelFactory, NotebookPanel, NotebookWidgetFactory, StaticNotebook } from "@jupyterlab/notebook";
import { RenderMimeRegistry, standardRendererFactories } from "@jupyterlab/rendermime";
import { ServerConnection, ServiceManager } from "@jupyterlab/services";
import { Widget } from "@lumino/widgets";
import "@jupyterlab/notebook/style/index.js";

const query = new URLSearchParams(location.search);
const serverSettings = ServerConnection.makeSettings({
  baseUrl: `${location.origin}/`, wsUrl: `ws://${location.host}/`, token: query.get("token"), appendToken: true,
});
const manager = new ServiceManager({ serverSettings });
const languages = new EditorLanguageRegistry();
const factory = new NotebookWidgetFactory({
  name: "Notebook", modelName: "notebook", fileTypes: ["notebook"],
  rendermime: new RenderMimeRegistry({
    initialFactories: standardRendererFactories, latexTypesetter: new MathJaxTypesetter(), markdownParser: createMarkdownParser(languages),
  }),
  contentFactory: new NotebookPanel.ContentFactory({ editorFactory: new CodeMirrorEditorFactory({ languages }).newInlineEditor }),
  mimeTypeService: new CodeMirrorMimeTypeService(languages),
  // Cells out of sight are drawn too, so that a test can count their figures.
  notebookConfig: { ...StaticNotebook.defaultNotebookConfig, windowingMode: "none" },
  toolbarFactory: () => [],
});

await manager.ready;
const context = new Context({
  manager, factory: new NotebookModelFactory(), path: query.get("notebook"), kernelPreference: { name: "gonb", shouldStart: true, canStart: true },
});
const panel = factory.createNew(context);
panel.node.style.cssText = "position: absolute; inset: 0";
Widget.attach(panel, document.body);
await context.initialize(false);
await context.sessionContext.ready;
await context.sessionContext.session.kernel.info;

window.lab = {
  trusted: () => [...panel.model.cells].every(cell => cell.trusted),
  runAll: () => {
    lab.finished = false;
    NotebookActions.runAll(panel.content, context.sessionContext).catch(() => {}).finally(() => { lab.finished = true; });
  },
  interrupt: () => context.sessionContext.session.kernel.interrupt(),
  outputs: () => panel.content.widgets.filter(cell => cell.outputArea).map(cell => cell.outputArea.node.textContent),
};
