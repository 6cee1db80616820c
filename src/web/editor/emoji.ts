/** Those that announcements use most, under the names that Discord gives them. Any other can be typed or pasted. */
export const EMOJI = `
🎉 tada, 📣 mega, 📢 loudspeaker, 🔔 bell, ⏰ alarm_clock, 📅 date, 📌 pushpin, ✅ white_check_mark, ❌ x,
⚠️ warning, ❗ exclamation, ❓ question, 👋 wave, 👍 thumbsup, 👎 thumbsdown, 👏 clap, 🙌 raised_hands, 🙏 pray,
👀 eyes, 💪 muscle, 👉 point_right, 👇 point_down, 🤝 handshake, ❤️ heart, 💜 purple_heart, 💙 blue_heart,
💚 green_heart, 🔥 fire, ✨ sparkles, ⭐ star, 🌟 star2, 💯 100, 🚀 rocket, 🎁 gift, 🎂 birthday, 🎈 balloon,
🏆 trophy, 🥇 first_place, 🥈 second_place, 🥉 third_place, 👑 crown, 💎 gem, 🎮 video_game, 🎲 game_die, 🎯 dart,
⚔️ crossed_swords, 🛡️ shield, 🎬 clapper, 🍿 popcorn, 🎵 musical_note, 🎤 microphone, 🎧 headphones, 🎨 art,
📷 camera, 📺 tv, 📚 books, 📝 memo, 📰 newspaper, 📊 bar_chart, 🔗 link, 🔒 lock, 🔧 wrench, 🛠️ tools, 🐛 bug,
💡 bulb, 💬 speech_balloon, 🧠 brain, 🚨 rotating_light, 🚧 construction, ⏳ hourglass_flowing_sand, 🆕 new,
😀 grinning, 😄 smile, 😂 joy, 🙂 slight_smile, 😉 wink, 😊 blush, 😍 heart_eyes, 😎 sunglasses, 🤔 thinking,
🥳 partying_face, 🤩 star_struck, 😅 sweat_smile, 😢 cry, 😭 sob, 😴 sleeping, 😱 scream, 💀 skull, 👻 ghost,
🤖 robot, ☀️ sunny, 🌙 crescent_moon, 🌈 rainbow, ❄️ snowflake, ⚡ zap, 🌱 seedling, 🌍 earth_africa, ☕ coffee,
🍕 pizza, 🍻 beers, 🎃 jack_o_lantern, 🎄 christmas_tree, 🐱 cat, 🐶 dog, ⚽ soccer, 🔴 red_circle,
🟢 green_circle, 🔵 blue_circle, 🟡 yellow_circle, ➡️ arrow_right, ⬆️ arrow_up, ⬇️ arrow_down,
1️⃣ one, 2️⃣ two, 3️⃣ three, 4️⃣ four, 5️⃣ five`
  .split(",")
  .map((pair) => pair.trim().split(" "))
  .map(([character = "", name = ""]) => ({ character, name }));
