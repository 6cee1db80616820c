// What a column's heading says it holds, in the five languages that times are read in.

/** What a column can be taken for. */
export const ROLES = [
  "when",
  "date",
  "time",
  "repeat",
  "zone",
  "channel",
  "title",
  "message",
  "image",
  "link",
  "template",
  "paused",
  "sends",
  "id",
] as const;

export type Role = (typeof ROLES)[number];

/** Whole headings, in lower case with no accents or spaces. Of two in one sheet, the first listed wins. */
const HEADINGS: Record<string, Partial<Record<Role, string>>> = {
  en: {
    when: "when datetime dateandtime schedule scheduledat scheduledfor sendat postat publishat timestamp",
    date: "date postdate publishdate senddate scheduleddate startdate day",
    time: "time posttime publishtime sendtime scheduledtime starttime hour",
    repeat: "repeat repeats recurrence frequency cron",
    zone: "timezone zone tz",
    channel: "channel channelid channelname discordchannel where",
    title: "subject title headline event eventname",
    message:
      "message messagetext messagecontent content text body announcement copy caption post question prompt",
    image: "image imageurl imagelink picture photo media mediaurl mediaurls",
    link: "link url linkurl",
    template: "template",
    paused: "paused",
    sends: "sendsleft maxsends",
    id: "bellmanid",
  },
  es: {
    when: "cuando fechayhora fechahora",
    date: "fecha dia",
    time: "hora horario",
    repeat: "repetir repeticion frecuencia",
    zone: "zonahoraria zona husohorario",
    channel: "canal",
    title: "asunto titulo evento",
    message: "mensaje texto contenido anuncio publicacion pregunta",
    image: "imagen foto",
    link: "enlace",
    template: "plantilla",
    paused: "pausado",
  },
  pt: {
    when: "quando dataehora datahora",
    date: "data",
    repeat: "repeticao frequencia recorrencia",
    zone: "fusohorario fuso",
    title: "assunto",
    message: "mensagem conteudo legenda publicacao postagem pergunta",
    image: "imagem",
    template: "modelo",
  },
  fr: {
    when: "quand dateetheure dateheure",
    date: "jour",
    time: "heure horaire",
    repeat: "repetition frequence",
    zone: "fuseauhoraire fuseau",
    channel: "salon",
    title: "objet sujet titre evenement",
    message: "texte contenu annonce legende",
    link: "lien",
    template: "modele",
    paused: "enpause",
  },
  de: {
    when: "wann zeitpunkt termin datumunduhrzeit datumuhrzeit",
    date: "datum startdatum veroffentlichungsdatum sendedatum beginntam tag",
    time: "uhrzeit zeit startzeit sendezeit beginntum",
    repeat: "wiederholung wiederholen haufigkeit",
    zone: "zeitzone",
    channel: "kanal",
    title: "betreff titel",
    message: "nachricht inhalt ankundigung beitragstext beitrag frage",
    image: "bild",
    template: "vorlage",
    paused: "pausiert",
  },
};

/** As a word of a longer heading, one of these roles' headings still counts: "Event date", "Texto del post". */
const AS_A_WORD: readonly Role[] = ["zone", "when", "date", "time", "channel", "image", "title", "message"];
/** A calendar's text, which goes with its title. It is the message only where nothing else is. */
const DESCRIPTION = wordSet("description details descripcion descricao detalles detalhes beschreibung");
/** These make a column about the post, and not part of it: "Due date", "Content type". */
const ASIDE = wordSet(`end ends due deadline created creation draft updated modified approved approval review
  reminder until type status id no nr number count length characters owner author assigned pillar format theme
  category idea ideas note notes comment comments tags hashtags platform alt location link url goal week
  fin final limite creacion tipo estado numero autor notas comentarios categoria plataforma semana
  fim termino prazo criacao observacoes echeance statut auteur remarques commentaires semaine
  ende endet enddatum endzeit frist erstellt typ art nummer notizen kommentar kategorie woche`);
/** These pick one of several columns of a kind: "Publish date" before "Event date". */
const PREFERRED = wordSet(`discord post posting publish publishing publication live send scheduled start
  publicacion publicacao envio envoi inicio debut beginn`);

export interface Heading {
  /** Likeliest first. */
  roles: Role[];
  /** 3 for a whole heading that is listed, 2 for one with such a word, 1 for a description, else 0. */
  strength: number;
  /** Among headings of one strength, the lowest wins. */
  rank: number;
  isAside: boolean;
  language: string | undefined;
}

const KNOWN = new Map(
  Object.entries(HEADINGS).flatMap(([language, headings]) =>
    ROLES.flatMap((role) =>
      (headings[role]?.split(" ") ?? []).map((name, rank) => [name, { role, rank, language }] as const),
    ),
  ),
);
const LONGEST_HEADING = 80;
export const REMARK = /[([][^()[\]]*[)\]]/g;

/** Case, accents, punctuation and a remark in brackets make no difference. */
export function readHeading(text: string): Heading {
  const bare = text.length > LONGEST_HEADING ? "" : text.replace(REMARK, " ");
  const words = wordsOf(bare);
  const isNumbering = /#\s*$|n[°º]/i.test(bare);
  const whole = isNumbering ? undefined : KNOWN.get(words.join(""));
  if (whole) return { ...whole, roles: [whole.role], strength: 3, isAside: false };

  const hits = words.flatMap((word) => KNOWN.get(word) ?? []);
  const named = AS_A_WORD.filter((role) => hits.some((hit) => hit.role === role));
  // "Link to the picture" is the picture, where "Post link" is not the post.
  const isLinkToPicture = (word: string): boolean => named.includes("image") && /^(link|url)$/.test(word);
  const isAside = isNumbering || words.some((word) => ASIDE.has(word) && !isLinkToPicture(word));
  const isDescription =
    words.some((word) => DESCRIPTION.has(word)) &&
    named.every((role) => role === "message" || role === "title");
  // Neither "Post title" nor "Text on image" is the message.
  const isOther =
    named.includes("image") || (named.includes("title") && !words.some((word) => /^event/.test(word)));
  const roles: Role[] = isAside
    ? []
    : isDescription
      ? ["message"]
      : named.filter((role) => role !== "message" || !isOther);
  return {
    roles,
    strength: roles.length === 0 ? 0 : isDescription ? 1 : 2,
    rank: words.includes("discord") ? 0 : words.some((word) => PREFERRED.has(word)) ? 1 : 2,
    isAside,
    language: hits.find(({ language }) => language !== "en")?.language,
  };
}

export function isHeadingWord(word: string): boolean {
  const key = wordsOf(word).join("");
  return KNOWN.has(key) || PREFERRED.has(key);
}

function wordsOf(text: string): string[] {
  const plain = text
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "");
  return plain.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

function wordSet(words: string): Set<string> {
  return new Set(words.split(/\s+/));
}
